package dev.serialize.internal.world;

import dev.serialize.internal.bridge.Internals;
import dev.serialize.internal.jdk.JdkAccess;
import dev.serialize.internal.jdk.JdkName;
import dev.serialize.internal.rewrite.Global;
import java.io.InputStream;
import java.io.PrintStream;
import java.net.Authenticator;
import java.net.CookieHandler;
import java.net.ProxySelector;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import java.util.TimeZone;
import org.jspecify.annotations.Nullable;

/** Undoes what a run did to the JDK's global state. It pays only for what the program touched. */
public final class Globals {
  private static final long DEFAULT_ZONE = JdkAccess.offset(JdkName.DEFAULT_ZONE);
  private static final String ZONE_PROPERTY = "user.timezone";

  private final @Nullable String zoneProperty = System.getProperty(ZONE_PROPERTY);
  private final Set<Global> touched = EnumSet.noneOf(Global.class);
  private final List<Runnable> undo = new ArrayList<>(0);

  /** The JDK finds the default zone on first use, and then sets a property for it. */
  private final boolean hadZone = hasZone();

  private static boolean hasZone() {
    return Internals.getReference(TimeZone.class, DEFAULT_ZONE) != null;
  }

  /** The default locales and zone, which the JDK's code reads with no hook. */
  public static List<@Nullable Object> defaults() {
    return Arrays.asList(
        Locale.getDefault(),
        Locale.getDefault(Locale.Category.DISPLAY),
        Locale.getDefault(Locale.Category.FORMAT),
        Internals.getReference(TimeZone.class, DEFAULT_ZONE));
  }

  public boolean has(Global kind) {
    return touched.contains(kind);
  }

  /** Comes before the program's use. Returns whether that is its first in this run. */
  public boolean touch(Global kind) {
    if (!touched.add(kind)) {
      return false;
    }
    switch (kind) {
      case SETTINGS -> undo.add(settings());
      case THREAD_GROUPS -> undo.add(threadGroups());
      case LOGGING -> undo.add(Services.logging());
      case JDBC_DRIVERS -> undo.add(Services.drivers());
      case MBEANS -> undo.add(Services.mbeans());
      case URL_HANDLERS -> undo.add(Services.urlHandlers());
      default -> {}
    }
    return true;
  }

  public void afterRun(Runnable action) {
    undo.add(action);
  }

  public void restore() {
    for (int i = undo.size() - 1; i >= 0; i--) {
      undo.get(i).run();
    }
    if (!hadZone && hasZone()) {
      TimeZone.setDefault(null);
      if (zoneProperty == null) {
        System.clearProperty(ZONE_PROPERTY);
      } else {
        System.setProperty(ZONE_PROPERTY, zoneProperty);
      }
    }
  }

  /** The group of the run's main thread is the JVM's own, and keeps a list of its subgroups. */
  private static Runnable threadGroups() {
    ThreadGroup top = Thread.currentThread().getThreadGroup();
    while (top.getParent() != null && top.getParent().getParent() != null) {
      top = top.getParent();
    }
    ThreadGroup group = top;
    int priority = group.getMaxPriority();
    Map<Long, Integer> counts = new HashMap<>();
    for (JdkName field : List.of(JdkName.SUBGROUPS, JdkName.WEAK_SUBGROUPS)) {
      if (field.isPresent()) {
        long offset = JdkAccess.offset(field);
        counts.put(offset, Internals.getInt(group, offset));
      }
    }
    return () -> {
      counts.forEach(
          (offset, count) ->
              Internals.putInt(group, offset, Math.min(count, Internals.getInt(group, offset))));
      group.setMaxPriority(priority);
    };
  }

  private static Runnable settings() {
    Properties properties = System.getProperties();
    Map<Object, Object> entries = new HashMap<>(properties);
    InputStream in = System.in;
    PrintStream out = System.out;
    PrintStream err = System.err;
    Locale locale = Locale.getDefault();
    Locale display = Locale.getDefault(Locale.Category.DISPLAY);
    Locale format = Locale.getDefault(Locale.Category.FORMAT);
    TimeZone zone = TimeZone.getDefault();
    Thread.UncaughtExceptionHandler handler = Thread.getDefaultUncaughtExceptionHandler();
    ProxySelector proxies = ProxySelector.getDefault();
    CookieHandler cookies = CookieHandler.getDefault();
    Authenticator authenticator = Authenticator.getDefault();
    return () -> {
      System.setProperties(properties);
      properties.keySet().retainAll(entries.keySet());
      properties.putAll(entries);
      System.setIn(in);
      System.setOut(out);
      System.setErr(err);
      Locale.setDefault(locale);
      Locale.setDefault(Locale.Category.DISPLAY, display);
      Locale.setDefault(Locale.Category.FORMAT, format);
      TimeZone.setDefault(zone);
      Thread.setDefaultUncaughtExceptionHandler(handler);
      ProxySelector.setDefault(proxies);
      CookieHandler.setDefault(cookies);
      Authenticator.setDefault(authenticator);
    };
  }
}
