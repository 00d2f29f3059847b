package dev.serialize.internal.session;

import dev.serialize.internal.bridge.Internals;
import dev.serialize.internal.bridge.Traces;
import dev.serialize.internal.journal.Callers;
import dev.serialize.internal.journal.Inspector;
import dev.serialize.internal.model.Op;
import dev.serialize.internal.model.Shadow;
import dev.serialize.internal.model.Site;
import dev.serialize.internal.rewrite.CodeSite;
import dev.serialize.internal.runtime.Run;
import dev.serialize.internal.text.Text;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** Reads values for reports straight from memory, so that none of the program's code runs. */
final class HeapInspector implements Inspector {
  private static final int MAX_STRING = 40;

  @Override
  public @Nullable Object value(Shadow target, long offset, Site site) {
    Object object = target.object;
    if (target.synchronizer != null) {
      return target.synchronizer.typeName().equals("Semaphore")
          ? Integer.valueOf(target.synchronizer.level())
          : null;
    }
    if (object == null || !(site instanceof CodeSite code)) {
      return null;
    }
    if (code.descriptor.startsWith("(")) {
      return content(object);
    }
    // Of an access through a handle we do not know the type, and a wrong one would crash the JVM.
    if (code.descriptor.isEmpty() || offset <= 0 || !isDirect(code.op)) {
      return null;
    }
    char type = object instanceof boolean[] ? 'Z' : code.descriptor.charAt(0);
    Object value = Internals.get(object, offset, type);
    return type == 'L' || type == '[' ? reference(value) : value;
  }

  private static boolean isDirect(Op op) {
    return op.isPlainAccess() || op == Op.VOLATILE_READ || op == Op.VOLATILE_WRITE;
  }

  /** These getters are final. */
  private static @Nullable Object content(Object object) {
    if (object instanceof AtomicInteger atomic) {
      return atomic.get();
    } else if (object instanceof AtomicLong atomic) {
      return atomic.get();
    } else if (object instanceof AtomicBoolean atomic) {
      return atomic.get();
    }
    return object instanceof AtomicReference<?> atomic ? reference(atomic.get()) : null;
  }

  /** Returns nothing that would keep the object from being collected. */
  private static Object reference(@Nullable Object value) {
    if (value == null) {
      return "null";
    } else if (value instanceof String text) {
      return '"' + Text.shorten(text, MAX_STRING) + '"';
    } else if (value instanceof Enum<?> constant) {
      return constant.name();
    } else if (value instanceof Thread thread) {
      return "thread \"" + Text.shorten(thread.getName(), MAX_STRING) + '"';
    }
    Class<?> type = value.getClass();
    Run run = Run.published();
    boolean own = type.getClassLoader() != null && !type.isHidden();
    if (run != null && (own || type == Object.class || type.isArray())) {
      return run.shadowOf(value);
    }
    boolean boxed =
        !own
            && (value instanceof Number || value instanceof Boolean || value instanceof Character)
            && type.getName().startsWith("java.lang.");
    return boxed ? value.toString() : "<" + new Shadow(value).typeName() + ">";
  }

  @Override
  public long index(Shadow target, long offset, Site site) {
    boolean array = target.object != null && target.object.getClass().isArray();
    return array && site instanceof CodeSite code && code.scale > 0
        ? (offset - code.offset) / code.scale
        : -1;
  }

  @Override
  public Site caller() {
    return Callers.of(Traces.clean(new Throwable().getStackTrace()));
  }
}
