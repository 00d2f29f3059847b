/**
 * The agent's entry point. Nothing here may mention the bridge, which does not exist until it has
 * run.
 */
@NullMarked
package dev.serialize.internal.agent;

import org.jspecify.annotations.NullMarked;
