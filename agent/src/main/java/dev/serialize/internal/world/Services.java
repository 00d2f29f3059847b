package dev.serialize.internal.world;

import static java.util.Objects.requireNonNull;

import dev.serialize.internal.bridge.Internals;
import dev.serialize.internal.jdk.JdkAccess;
import dev.serialize.internal.jdk.JdkName;
import java.lang.management.ManagementFactory;
import java.sql.DriverManager;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.logging.Handler;
import java.util.logging.LogManager;
import java.util.logging.Logger;
import javax.management.JMException;
import javax.management.MBeanServer;
import javax.management.ObjectName;

/** Resets the registries of JDK modules, each of which is loaded only if the program uses it. */
final class Services {
  private Services() {}

  static Runnable logging() {
    return new Logging();
  }

  static Runnable drivers() {
    return new Drivers();
  }

  static Runnable mbeans() {
    return new MBeans();
  }

  /** The factory can be set only once by its method, and the handlers that it made are cached. */
  static Runnable urlHandlers() {
    long factory = JdkAccess.offset(JdkName.URL_FACTORY);
    Object before = Internals.getReference(java.net.URL.class, factory);
    return () -> {
      Internals.putReference(java.net.URL.class, factory, before);
      ((java.util.Map<?, ?>)
              requireNonNull(
                  Internals.getReference(
                      java.net.URL.class, JdkAccess.offset(JdkName.URL_HANDLERS))))
          .clear();
    };
  }

  /** Puts each logger back as it was, and those that are new as they would be made. */
  private static final class Logging implements Runnable {
    private final IdentityHashMap<Logger, Runnable> known = new IdentityHashMap<>();

    Logging() {
      for (Logger logger : loggers()) {
        Handler[] handlers = logger.getHandlers();
        List<Runnable> settings = new ArrayList<>();
        for (Handler handler : handlers) {
          java.util.logging.Level level = handler.getLevel();
          java.util.logging.Formatter formatter = handler.getFormatter();
          java.util.logging.Filter filter = handler.getFilter();
          settings.add(
              () -> {
                handler.setLevel(level);
                handler.setFilter(filter);
                if (formatter != null) {
                  handler.setFormatter(formatter);
                }
                logger.addHandler(handler);
              });
        }
        java.util.logging.Level level = logger.getLevel();
        boolean inherits = logger.getUseParentHandlers();
        settings.add(() -> logger.setLevel(level));
        settings.add(() -> logger.setUseParentHandlers(inherits));
        known.put(logger, () -> settings.forEach(Runnable::run));
      }
    }

    @Override
    public void run() {
      LogManager manager = LogManager.getLogManager();
      for (Logger logger : loggers()) {
        String name = logger.getName();
        boolean configured =
            manager.getProperty(name + ".level") != null
                || manager.getProperty(name + ".handlers") != null;
        if (configured && !known.containsKey(logger)) {
          continue;
        }
        for (Handler handler : logger.getHandlers()) {
          logger.removeHandler(handler);
        }
        logger.setFilter(null);
        if (known.containsKey(logger)) {
          known.get(logger).run();
        } else {
          logger.setLevel(null);
          logger.setUseParentHandlers(true);
        }
      }
    }

    private static List<Logger> loggers() {
      LogManager manager = LogManager.getLogManager();
      return Collections.list(manager.getLoggerNames()).stream()
          .map(manager::getLogger)
          .filter(Objects::nonNull)
          .toList();
    }
  }

  /** Drivers register in their class initializers, which the next run repeats. */
  private static final class Drivers implements Runnable {
    private final List<?> registered;
    private final List<?> before;

    Drivers() {
      Internals.initialize(DriverManager.class);
      registered =
          (List<?>)
              requireNonNull(
                  Internals.getReference(DriverManager.class, JdkAccess.offset(JdkName.DRIVERS)));
      before = List.copyOf(registered);
    }

    @Override
    public void run() {
      registered.retainAll(before);
      Internals.put(DriverManager.class, JdkAccess.offset(JdkName.DRIVERS_LOADED), 'Z', false);
    }
  }

  private static final class MBeans implements Runnable {
    private final MBeanServer server = ManagementFactory.getPlatformMBeanServer();
    private final Set<ObjectName> before = server.queryNames(null, null);

    @Override
    public void run() {
      for (ObjectName name : server.queryNames(null, null)) {
        try {
          if (!before.contains(name)) {
            server.unregisterMBean(name);
          }
        } catch (JMException e) {
          throw new IllegalStateException("cannot unregister " + name, e);
        }
      }
    }
  }
}
