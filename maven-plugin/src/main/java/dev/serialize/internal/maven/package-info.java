/** The Maven plugin. It runs a Surefire of its own choosing with each module's configuration. */
@NullMarked
package dev.serialize.internal.maven;

import org.jspecify.annotations.NullMarked;
