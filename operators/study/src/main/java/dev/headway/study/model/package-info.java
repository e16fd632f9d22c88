/** Fitted decoders, and the events that they give. */
@NullMarked
package dev.headway.study.model;

import org.jspecify.annotations.NullMarked;
