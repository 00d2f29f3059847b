/**
 * The class under test as a user names it: how to make an object of it, what to call, and with
 * which arguments.
 */
@NullMarked
package dev.serialize.internal.subject;

import org.jspecify.annotations.NullMarked;
