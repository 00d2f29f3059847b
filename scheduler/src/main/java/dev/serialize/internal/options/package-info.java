/** The options, each defined once for the agent, the launcher and JUnit. */
@NullMarked
package dev.serialize.internal.options;

import org.jspecify.annotations.NullMarked;
