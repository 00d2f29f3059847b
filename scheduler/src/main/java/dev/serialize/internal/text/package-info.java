/** Users' text and files: read as they come, and written so that they stay text. */
@NullMarked
package dev.serialize.internal.text;

import org.jspecify.annotations.NullMarked;
