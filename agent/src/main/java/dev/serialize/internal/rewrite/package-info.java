/**
 * Rewrites classes as they load. It loads none itself: what it must know of other classes it reads
 * from their class files. Inserted code does not branch and keeps no local variable past a branch,
 * so existing stack map frames stay valid.
 */
@NullMarked
package dev.serialize.internal.rewrite;

import org.jspecify.annotations.NullMarked;
