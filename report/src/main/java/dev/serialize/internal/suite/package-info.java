/** The summary of a build's tests: for the console, as JSON and as a page. */
@NullMarked
package dev.serialize.internal.suite;

import org.jspecify.annotations.NullMarked;
