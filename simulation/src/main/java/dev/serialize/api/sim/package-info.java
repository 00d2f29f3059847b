/**
 * Checks a control program against a simulated environment, on the run's own clock. Call it from
 * code that runs under Serialize: a main method, or an interleaved test.
 */
@NullMarked
package dev.serialize.api.sim;

import org.jspecify.annotations.NullMarked;
