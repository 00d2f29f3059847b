/** What a JVM with the agent in it does: one run for the bare agent, or many for the launcher. */
@NullMarked
package dev.serialize.internal.session;

import org.jspecify.annotations.NullMarked;
