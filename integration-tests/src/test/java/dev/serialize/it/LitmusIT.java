package dev.serialize.it;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.File;
import java.util.ArrayList;
import java.util.List;
import java.util.TreeSet;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The standard litmus tests in every access mode, as whole sets of outcomes. See Litmus.java. */
@Tag("ci")
class LitmusIT {
  /** From the weakest on. */
  private enum Mode {
    PLAIN("field", "static", "element", "handle", "unsafe", "atomicPlain"),
    OPAQUE("handleOpaque", "atomicOpaque"),
    RELEASE("handleRelease", "elementRelease", "atomicArrayRelease"),
    /** A release store with a volatile read. */
    LAZY("atomicLazy", "updaterLazy", "unsafeLazy"),
    VOLATILE("volatile", "handleVolatile", "atomicSwap");

    @SuppressWarnings("ImmutableEnumChecker")
    final List<String> ways;

    Mode(String... ways) {
      this.ways = List.of(ways);
    }
  }

  /**
   * A program with all its outcomes.
   *
   * @param consistent those under sequential consistency
   * @param weak the further ones, in the modes that are weaker than {@code forbiddenFrom}
   */
  private record Shape(String program, String consistent, String weak, Mode forbiddenFrom) {}

  private static final List<Shape> SHAPES =
      List.of(
          // Store buffering, and with full fences.
          new Shape("x1 y?|y1 x?", "01 10 11", "00", Mode.VOLATILE),
          new Shape("x1 F y?|y1 F x?", "01 10 11", "", Mode.PLAIN),
          // Message passing, and with release and acquire fences.
          new Shape("x1 y1|y? x?", "00 01 11", "10", Mode.RELEASE),
          new Shape("x1 R y1|y? A x?", "00 01 11", "", Mode.PLAIN),
          // Load buffering. Java allows 11 for plain and opaque accesses, and the model leaves it
          // out.
          new Shape("x? y1|y? x1", "00 01 10", "", Mode.PLAIN),
          // Coherence of two reads, of a write and a read, and of two writes.
          new Shape("x1|x? x1 y1|y?", "00 01 10 11", "", Mode.PLAIN),
          new Shape("x1 x2|x? x?", "00 01 02 11 12 22", "10 20 21", Mode.OPAQUE),
          new Shape("x1 x?|x2", "1 2", "", Mode.PLAIN),
          new Shape("x1 x2>x?", "2", "", Mode.PLAIN),
          // 2+2W.
          new Shape("x1 y2|y1 x2>x? y?", "12 21 22", "11", Mode.OPAQUE),
          // Causality through a third thread.
          new Shape("x1|x? y1|y? x?", "000 001 010 011 100 101 111", "110", Mode.RELEASE),
          // Independent reads of independent writes.
          new Shape(
              "x1|y1|x? y?|y? x?",
              "0000 0001 0010 0011 0100 0101 0110 0111 1000 1001 1011 1100 1101 1110 1111",
              "1010",
              Mode.LAZY));

  @ParameterizedTest
  @MethodSource("dev.serialize.it.Jdk#all")
  void eachModeHasJustItsOutcomes(Jdk jdk) {
    List<String> cases = new ArrayList<>();
    List<String> expected = new ArrayList<>();
    for (Shape shape : SHAPES) {
      for (Mode mode : Mode.values()) {
        String all =
            shape.consistent + " " + (mode.compareTo(shape.forbiddenFrom) < 0 ? shape.weak : "");
        // The ways of one mode differ only in their hooks, so the larger programs take one.
        for (String way : shape.consistent.length() > 20 ? mode.ways.subList(0, 1) : mode.ways) {
          cases.add(way + ":" + shape.program);
          expected.add(
              way + ":" + shape.program + " " + new TreeSet<>(List.of(all.strip().split(" ", -1))));
        }
      }
    }
    String path =
        Shell.JAR
            + File.pathSeparator
            + Programs.compile(Programs.sources("litmus"), Shell.JAR.toString());
    List<String> found =
        Shell.on(jdk)
            .java("-javaagent:" + Shell.JAR + "=tests", "-cp", path, "Litmus", cases)
            .expect(0)
            .out()
            .lines()
            .toList();
    assertEquals(expected.size(), found.size());
    assertEquals(List.of(), found.stream().filter(line -> !expected.contains(line)).toList());
  }
}
