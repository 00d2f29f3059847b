/**
 * The JUnit extension. JUnit goes through a test as usual while we only note the calls; then we
 * make those calls, in each run, on the rewritten copies of the classes.
 */
@NullMarked
package dev.serialize.internal.junit;

import org.jspecify.annotations.NullMarked;
