/** What the readers and writers of all formats share: bytes, lines, units and limits. */
@NullMarked
package dev.headway.recordings.file;

import org.jspecify.annotations.NullMarked;
