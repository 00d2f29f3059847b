/**
 * Users' text and files: read as they come, refused with a reason, and written so that they stay
 * text.
 */
@NullMarked
package dev.serialize.internal.text;

import org.jspecify.annotations.NullMarked;
