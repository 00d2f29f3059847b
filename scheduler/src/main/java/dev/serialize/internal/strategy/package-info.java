/** The sampling strategies. Each is a function of its seed alone. */
@NullMarked
package dev.serialize.internal.strategy;

import org.jspecify.annotations.NullMarked;
