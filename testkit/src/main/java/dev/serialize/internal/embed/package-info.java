/**
 * Searches in the caller's JVM: from the caller's classes and objects to their copies under
 * control.
 */
@NullMarked
package dev.serialize.internal.embed;

import org.jspecify.annotations.NullMarked;
