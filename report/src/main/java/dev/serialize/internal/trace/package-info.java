/** Writes a run to a file while it happens. */
@NullMarked
package dev.serialize.internal.trace;

import org.jspecify.annotations.NullMarked;
