/** What users read: the report of a failure, and the summary of a search. */
@NullMarked
package dev.serialize.internal.report;

import org.jspecify.annotations.NullMarked;
