package dev.serialize.it.differential;

/** What a thread of the {@link Reference} has yet to do: a statement, or a part of one. */
interface Step {}
