/** The report as one page that needs no network. */
@NullMarked
package dev.serialize.internal.html;

import org.jspecify.annotations.NullMarked;
