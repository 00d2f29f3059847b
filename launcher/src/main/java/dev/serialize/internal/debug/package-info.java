/** Stands between a debugger and the JVM of a replay, and speaks JDWP with both. */
@NullMarked
package dev.serialize.internal.debug;

import org.jspecify.annotations.NullMarked;
