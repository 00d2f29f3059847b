/**
 * Runs the tests of the JUnit Platform under many schedules. {@code SerializeEngine} takes them
 * from their own engines, and each run has such an engine execute one test.
 */
@NullMarked
package dev.serialize.internal.junit;

import org.jspecify.annotations.NullMarked;
