/**
 * What rewritten code calls. The build moves these classes into {@code java.lang} and the agent
 * defines them there, where JDK classes and every class loader can see them. So they use nothing
 * but {@code java.base}, and no lambdas. Each hook does what the original instruction did if its
 * thread is not under control, and otherwise calls a handler in the agent. That call is in a method
 * that is never inlined, so that the JIT does not compile the agent into every caller.
 */
@NullMarked
package dev.serialize.internal.bridge;

import org.jspecify.annotations.NullMarked;
