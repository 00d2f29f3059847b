/** What runs have shown, added up: the data that reports and summaries are made from. */
@NullMarked
package dev.serialize.internal.result;

import org.jspecify.annotations.NullMarked;
