/** The wire contract: the topic catalogue, and how records are encoded on the topics. */
@NullMarked
package dev.headway.schemas;

import org.jspecify.annotations.NullMarked;
