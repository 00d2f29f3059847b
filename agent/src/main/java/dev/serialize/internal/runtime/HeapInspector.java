package dev.serialize.internal.runtime;

import dev.serialize.internal.bridge.Internals;
import dev.serialize.internal.bridge.Traces;
import dev.serialize.internal.jdk.JdkAccess;
import dev.serialize.internal.jdk.JdkName;
import dev.serialize.internal.journal.Callers;
import dev.serialize.internal.journal.Inspector;
import dev.serialize.internal.model.Frames;
import dev.serialize.internal.model.Op;
import dev.serialize.internal.model.Shadow;
import dev.serialize.internal.model.Site;
import dev.serialize.internal.rewrite.CodeSite;
import dev.serialize.internal.rewrite.Sites;
import dev.serialize.internal.rewrite.Tools;
import dev.serialize.internal.text.Text;
import java.lang.reflect.Modifier;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.LinkedList;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Type;

/** Reads values for reports straight from memory, so that none of the program's code runs. */
public final class HeapInspector implements Inspector {
  private static final int MAX_STRING = 40;

  /** The classes whose {@code size} only reads a field or two. */
  private static final List<Class<?>> SIZED =
      List.of(
          ArrayList.class,
          LinkedList.class,
          ArrayDeque.class,
          PriorityQueue.class,
          HashMap.class,
          LinkedHashMap.class,
          TreeMap.class,
          HashSet.class,
          LinkedHashSet.class);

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
    // A wrong type would crash the JVM.
    Heap.Slot slot = slotBehindHandle(object, offset, code);
    if (slot == null && code.descriptor.isEmpty() || offset <= 0 || !isDirect(code.op)) {
      return null;
    }
    char type =
        slot != null ? slot.type() : object instanceof boolean[] ? 'Z' : code.descriptor.charAt(0);
    Object value = Internals.get(object, offset, type);
    return type == 'L' || type == '[' ? reference(value) : value;
  }

  private static Heap.@Nullable Slot slotBehindHandle(
      @Nullable Object object, long offset, Site site) {
    boolean isHandle = site instanceof CodeSite code && code.descriptor.isEmpty();
    return isHandle && object != null ? Heap.slotAt(object, offset) : null;
  }

  @Override
  public String field(Shadow target, long offset, Site site) {
    Heap.Slot slot = slotBehindHandle(target.object, offset, site);
    return slot == null ? "" : slot.name();
  }

  @Override
  public Object show(@Nullable Object value) {
    return value instanceof Character ? value : reference(value);
  }

  @Override
  public @Nullable Object size(Shadow target) {
    Object object = target.object;
    if (target.synchronizer != null) {
      return object instanceof Collection ? Integer.valueOf(target.synchronizer.level()) : null;
    } else if (object == null || !SIZED.contains(object.getClass())) {
      return null;
    }
    return object instanceof Map<?, ?> map ? map.size() : ((Collection<?>) object).size();
  }

  /** The user's own objects have telling class names, and fields such as {@code next} change. */
  @Override
  public String holder(Shadow target, Site site) {
    Object object = target.object;
    if (object == null || !(site instanceof CodeSite code) || code.isOnArgument) {
      return "";
    }
    // A call on an iterator, a view or a condition has the object behind that as its target.
    boolean isHeld =
        (code.descriptor.isEmpty() ? code.op == Op.ENTER : !code.descriptor.startsWith("("))
            || code.op == Op.WAIT
            || code.op == Op.NOTIFY
            || code.op == Op.NOTIFY_ALL
            || code.receiver == object.getClass()
            || code.receiver != null && code.receiver.getSimpleName().equals(target.typeName());
    boolean isJdk =
        object.getClass().getClassLoader() == null
            || object.getClass().isArray()
            || object instanceof Map
            || object instanceof Collection;
    return isHeld && (isJdk || code.isHolderConstant) ? code.holder : "";
  }

  @Override
  public int arity(Site site) {
    return Type.getArgumentCount(((CodeSite) site).descriptor);
  }

  @Override
  public List<Site> stack() {
    List<Site> stack = new ArrayList<>();
    for (StackTraceElement frame : Traces.clean(new Throwable().getStackTrace())) {
      if (Frames.isProgram(frame)) {
        Site site = Callers.site(frame, "");
        site.own = Sites.isOwn(site.className);
        stack.add(site);
      }
    }
    return stack;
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
      // On a mock even this final getter would count as a call, and could spoil a stubbing.
      Object name = Internals.getReference(thread, JdkAccess.offset(JdkName.THREAD_NAME));
      return name == null
          ? "<Thread>"
          : "thread \"" + Text.shorten((String) name, MAX_STRING) + '"';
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
    if (boxed) {
      return value.toString();
    }
    String kind =
        value instanceof List
            ? "List"
            : value instanceof Set ? "Set" : value instanceof Map ? "Map" : "";
    return "<"
        + (kind.isEmpty() || Modifier.isPublic(type.getModifiers())
            ? new Shadow(value).typeName()
            : kind)
        + ">";
  }

  @Override
  public long index(Shadow target, long offset, Site site) {
    boolean array = target.object != null && target.object.getClass().isArray();
    return array && site instanceof CodeSite code && code.scale > 0
        ? (offset - code.offset) / code.scale
        : -1;
  }

  @Override
  public boolean isFrameworkAtWork() {
    return Tools.isFrameworkAtWork();
  }

  @Override
  public Site caller() {
    Site site = Callers.of(Traces.clean(new Throwable().getStackTrace()));
    if (site != Site.NONE) {
      site.own = Sites.isOwn(site.className);
    }
    return site;
  }
}
