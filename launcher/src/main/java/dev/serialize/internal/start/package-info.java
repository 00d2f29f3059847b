/**
 * Where the JVM enters the jar. It is compiled for Java 8, so that an old JVM gets a clear refusal.
 */
@NullMarked
package dev.serialize.internal.start;

import org.jspecify.annotations.NullMarked;
