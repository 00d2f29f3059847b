package dev.serialize.internal.toy;

import dev.serialize.internal.model.Rng;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;

/**
 * A small concurrent program that needs no agent. Main starts the threads and joins them; each
 * thread folds what it reads into a register, which steers its branches and what it writes.
 */
public record Toy(List<List<Instruction>> threads) {
  public static final int OBJECTS = 2;

  /** Each kind names an object, or a thread counted from 0. */
  public enum Kind {
    LOCK,
    UNLOCK,
    WAIT,
    NOTIFY,
    NOTIFY_ALL,
    READ,
    WRITE,
    VOLATILE_READ,
    VOLATILE_WRITE,
    ACQUIRE,
    RELEASE,
    PARK,
    UNPARK,
    INTERRUPT,
    /** Skips that many instructions if the register is odd. */
    SKIP
  }

  /** What generated programs may hold beyond monitors, their data and volatiles. */
  public enum Feature {
    WAITS,
    SEMAPHORES,
    RACES,
    PARKING,
    INTERRUPTS
  }

  public record Instruction(Kind kind, int operand) {
    @Override
    public String toString() {
      return kind + " " + operand;
    }
  }

  /** Each thread is written as {@code "LOCK 0, WRITE 0, UNLOCK 0"}. */
  public static Toy parse(String... threads) {
    return new Toy(
        Arrays.stream(threads)
            .map(thread -> Arrays.stream(thread.split(", ", -1)).map(Toy::instruction).toList())
            .toList());
  }

  private static Instruction instruction(String text) {
    String[] words = text.split(" ", -1);
    return new Instruction(Kind.valueOf(words[0]), Integer.parseInt(words[1]));
  }

  public static int fold(int register, int value) {
    return 3 * register + value + 1;
  }

  public static int valueOf(int thread, int register) {
    return 1 + (thread + register) % 3;
  }

  public static Toy generate(long seed, Set<Feature> features) {
    Random random = new Random(Rng.mix(seed, 0));
    int count = 2 + random.nextInt(2);
    List<List<Instruction>> threads = new ArrayList<>();
    for (int thread = 0; thread < count; thread++) {
      List<Instruction> code = new ArrayList<>();
      for (int blocks = 1 + random.nextInt(count == 2 ? 4 : 3); blocks > 0; blocks--) {
        List<Instruction> block = block(random, features, count);
        if (!code.isEmpty() && random.nextInt(3) == 0) {
          code.add(new Instruction(Kind.SKIP, block.size()));
        }
        code.addAll(block);
      }
      threads.add(code);
    }
    return new Toy(threads);
  }

  private static List<Instruction> block(Random random, Set<Feature> features, int threads) {
    int object = random.nextInt(OBJECTS);
    List<Feature> choices = new ArrayList<>(new TreeSet<>(features));
    Feature feature =
        choices.isEmpty() || random.nextInt(5) < 2
            ? null
            : choices.get(random.nextInt(choices.size()));
    if (feature == null) {
      return random.nextInt(3) == 0
          ? List.of(any(random, object, Kind.VOLATILE_READ, Kind.VOLATILE_WRITE))
          : section(object, data(random, object));
    }
    return switch (feature) {
      case WAITS ->
          section(
              0,
              List.of(
                  new Instruction(Kind.READ, 0),
                  any(random, 0, Kind.WAIT, Kind.WAIT, Kind.NOTIFY, Kind.NOTIFY, Kind.NOTIFY_ALL),
                  new Instruction(Kind.WRITE, 0)));
      case SEMAPHORES -> List.of(any(random, object, Kind.ACQUIRE, Kind.RELEASE));
      case RACES -> List.of(any(random, object, Kind.READ, Kind.WRITE));
      case PARKING -> List.of(any(random, random.nextInt(threads), Kind.PARK, Kind.UNPARK));
      case INTERRUPTS -> List.of(new Instruction(Kind.INTERRUPT, random.nextInt(threads)));
    };
  }

  private static List<Instruction> data(Random random, int object) {
    List<Instruction> code = new ArrayList<>(List.of(any(random, object, Kind.READ, Kind.WRITE)));
    if (random.nextInt(3) == 0) {
      code.addAll(section(1 - object, List.of(any(random, 1 - object, Kind.READ, Kind.WRITE))));
    }
    return code;
  }

  private static List<Instruction> section(int monitor, List<Instruction> body) {
    List<Instruction> code = new ArrayList<>(body);
    code.add(0, new Instruction(Kind.LOCK, monitor));
    code.add(new Instruction(Kind.UNLOCK, monitor));
    return code;
  }

  private static Instruction any(Random random, int operand, Kind... kinds) {
    return new Instruction(kinds[random.nextInt(kinds.length)], operand);
  }
}
