/** What tests of several modules share: outside data, outside tools and reference values. */
@NullMarked
package dev.headway.testing;

import org.jspecify.annotations.NullMarked;
