/**
 * The static steps of a review: what a class's bytecode shows about its fields, locks and waits.
 */
@NullMarked
package dev.serialize.internal.review;

import org.jspecify.annotations.NullMarked;
