/** Runs JUnit 5 and 6 tests under many schedules. */
@NullMarked
package dev.serialize.junit;

import org.jspecify.annotations.NullMarked;
