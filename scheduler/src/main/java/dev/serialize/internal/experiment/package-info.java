/** Runs near a schedule, and the remedies that are tried in them to test a cause. */
@NullMarked
package dev.serialize.internal.experiment;

import org.jspecify.annotations.NullMarked;
