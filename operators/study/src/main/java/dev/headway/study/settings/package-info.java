/** YAML files that people type, read with every fault and its line. */
@NullMarked
package dev.headway.study.settings;

import org.jspecify.annotations.NullMarked;
