/** The actor that owns one session: its mailbox, its engine and its reports. */
@NullMarked
package dev.headway.flink.actor;

import org.jspecify.annotations.NullMarked;
