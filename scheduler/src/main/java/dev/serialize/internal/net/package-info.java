/**
 * The network inside a run: sockets, pipes and selectors that behave as those of Linux do on its
 * loopback interface. It knows nothing of the JDK's classes, which run on top of it.
 */
@NullMarked
package dev.serialize.internal.net;

import org.jspecify.annotations.NullMarked;
