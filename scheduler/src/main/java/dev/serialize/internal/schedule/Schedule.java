package dev.serialize.internal.schedule;

import dev.serialize.internal.options.Options;
import java.util.List;

/**
 * All that it takes to repeat a run.
 *
 * @param command what follows {@code java}; empty if the run was a test's
 * @param failure the kind of failure that the run ended in, or the empty string
 */
public record Schedule(
    Options options, List<String> command, String failure, List<Segment> segments) {}
