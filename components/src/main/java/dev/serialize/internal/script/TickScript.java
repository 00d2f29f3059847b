package dev.serialize.internal.script;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A script as it was read. Lines count from 1.
 *
 * @param conditions descriptions, by id
 */
public record TickScript(
    String file,
    long tickMillis,
    @Nullable Cut cut,
    Map<String, String> conditions,
    List<List<Piece>> tops,
    @Nullable Shared shared,
    List<Sequence> sequences) {

  /** A part of a block of code. */
  public sealed interface Piece {}

  /** Plain Java, which begins at that line. */
  public record Java(int line, String text) implements Piece {}

  /** {@code #valueCheck} or {@code #excMonitor}, with the parts between its {@code #} signs. */
  public record Template(int line, boolean checksValue, List<Java> parts) implements Piece {}

  /** The component under test. */
  public record Cut(int line, String id, String constructor) {}

  /** The id is empty if the block has none. */
  public record Shared(int line, String id, List<Piece> code) {}

  /** What one thread does in one tick. The thread is empty if the block names none. */
  public record Block(int line, int tick, String thread, List<Piece> code) {}

  /** From {@code #begin} to its {@code #end}. */
  public record Sequence(
      int line, List<String> conditions, @Nullable Shared shared, int ticks, List<Block> blocks) {}

  /** The conditions that no sequence lists. */
  public List<String> uncovered() {
    Set<String> left = new LinkedHashSet<>(conditions.keySet());
    sequences.forEach(sequence -> sequence.conditions().forEach(left::remove));
    return List.copyOf(left);
  }
}
