package dev.serialize.internal.drive;

import dev.serialize.internal.embed.SearchResult;
import dev.serialize.internal.options.Options;

/**
 * The service that searches a tick sequence which was written in Java. Its provider implements the
 * public API, which therefore cannot name it.
 */
public interface SequencePlayer {
  SearchResult search(Options options, Object sequence);
}
