package dev.serialize.internal.monitor;

import dev.serialize.internal.bytecode.ClassFiles;
import dev.serialize.internal.subject.GuessStyle;
import dev.serialize.internal.subject.GuessedCalls;
import dev.serialize.internal.subject.Pick;
import dev.serialize.internal.subject.SubjectText;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * What {@code serialize monitor} is asked to explore.
 *
 * @param strict whether every exception is an error
 * @param interrupts whether waiters are interrupted too
 */
public record MonitorRequest(SubjectText subject, int many, boolean strict, boolean interrupts) {
  public static final GuessStyle STYLE = new GuessStyle(String.class, false, MonitorRequest::picks);

  /** Few values, since each one multiplies the states. */
  private static List<List<Pick>> picks(Method method, ClassFiles files) {
    Class<?>[] types = method.getParameterTypes();
    boolean pair = Arrays.stream(types).filter(type -> type == int.class).count() > 1;
    boolean onlyStores = MethodHints.onlyStoresNumbers(files, method);
    boolean usesKeys = MethodHints.waitsForKeys(files, method);
    List<List<Pick>> all = new ArrayList<>();
    for (int variant = 0; variant < 2; variant++) {
      List<Pick> picks = new ArrayList<>();
      int numbers = 0;
      for (Class<?> type : types) {
        // Two numbers are often two indexes, as in transfer(from, to, amount).
        int number =
            pair ? (numbers < 2 ? (variant + numbers) % 2 : 1) : onlyStores ? 1 : 1 + variant;
        numbers += type == int.class ? 1 : 0;
        picks.add(
            new Pick(
                type == int.class ? number : 1, usesKeys && variant == 1 ? "b" : "a", variant));
      }
      all.add(picks);
    }
    return all;
  }

  MonitorRequest with(SubjectText other) {
    return new MonitorRequest(other, many, strict, interrupts);
  }

  MonitorSpec<Object> spec(GuessedCalls calls) {
    MonitorSpec<Object> spec = calls.addTo(new MonitorSpec<>(calls::create));
    spec.setMany(many);
    spec.interrupts = interrupts;
    return spec;
  }
}
