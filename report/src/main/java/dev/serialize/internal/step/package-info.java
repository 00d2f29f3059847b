/** Lets a person make the choices of a run. */
@NullMarked
package dev.serialize.internal.step;

import org.jspecify.annotations.NullMarked;
