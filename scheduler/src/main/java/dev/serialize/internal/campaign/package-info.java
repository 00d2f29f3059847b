/**
 * The one search loop: make runs, tally them, confirm a failure and have it shrunk. Its workers are
 * JVMs of their own for the launcher, and the JVM that it is in for a test.
 */
@NullMarked
package dev.serialize.internal.campaign;

import org.jspecify.annotations.NullMarked;
