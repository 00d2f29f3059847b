/** The simulation API's way into the run. */
@NullMarked
package dev.serialize.internal.environment;

import org.jspecify.annotations.NullMarked;
