/**
 * The state outside the model that each run must find as a new JVM would have it: the program's
 * statics, and what the JDK keeps.
 */
@NullMarked
package dev.serialize.internal.world;

import org.jspecify.annotations.NullMarked;
