package dev.serialize.internal.rewrite;

import static java.util.Objects.requireNonNull;

import dev.serialize.internal.bridge.ClassHashes;
import dev.serialize.internal.bridge.Gate;
import dev.serialize.internal.bridge.Internals;
import dev.serialize.internal.bridge.LinkHooks;
import dev.serialize.internal.bridge.ValueHooks;
import dev.serialize.internal.jdk.JdkName;
import dev.serialize.internal.jdk.JdkTypes;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.lang.instrument.ClassFileTransformer;
import java.lang.instrument.Instrumentation;
import java.lang.instrument.UnmodifiableClassException;
import java.net.URL;
import java.nio.file.Path;
import java.security.ProtectionDomain;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;

/** Decides what each class that loads is, and hands it to the rewriter for its kind. */
public final class Transformer implements ClassFileTransformer {
  /** Begins the names of the bridge's classes in the jar. */
  static final String BRIDGE = "java/lang/Serialize";

  public final Limits limits = new Limits();

  public final OpenedClasses opened;
  private final OwnClasses ownClasses = new OwnClasses();
  private final Instrumentation instrumentation;
  private volatile Scope scope;
  private final Function<ClassLoader, @Nullable Scope> scopes;
  private final boolean assertions;

  /** The classes of the JDK and of tools that have been looked at. */
  private final Set<String> seen = ConcurrentHashMap.newKeySet();

  /** Where the classes of other agents come from. */
  private final Set<String> toolSources = ConcurrentHashMap.newKeySet();

  private final Set<ClassLoader> loaders = Collections.newSetFromMap(new WeakHashMap<>());
  private volatile @Nullable ClassCache cache;
  private String cacheOption = ClassCache.OFF;
  private volatile boolean launching;

  private volatile @Nullable ClassLoader lasting;

  /**
   * Makes a transformer.
   *
   * @param scope the one for the JDK's classes
   * @param scopes gives the scope of a loader's classes, or null if they are not the program's
   */
  public Transformer(
      Instrumentation instrumentation, Scope scope, Function<ClassLoader, @Nullable Scope> scopes) {
    this.instrumentation = instrumentation;
    opened = new OpenedClasses(instrumentation, limits);
    this.scope = scope;
    this.scopes = scopes;
    List<String> options = List.of(Internals.jvmOptions());
    assertions = !options.contains("-da") && !options.contains("-disableassertions");
  }

  /** Replaces the scope of the JDK's classes, once the options are known. */
  public void setScope(Scope known) {
    scope = known;
  }

  /**
   * Makes the hash of each class of the JDK follow from its name. The JVM makes one up as it links
   * such a class, and that depends on all that the agent has done before. So this must come before
   * any work that differs between two JVMs which are to make the same runs.
   */
  public void fixClassHashes() {
    retransformLoaded(false);
    // These may be keys in the JDK's tables already, and so must keep the hashes that they have.
    ClassHashes.spare(instrumentation.getAllLoadedClasses());
  }

  /** Begins to rewrite the classes that load. */
  public void install() {
    // A class that the rewriter itself first needs while it is at work would be circular.
    for (String name :
        List.of(
            "java/util/TimerTask",
            "java/util/Objects",
            "java/io/FileOutputStream",
            JdkName.NEW_REFERENCE.owner())) {
      try (InputStream in =
          requireNonNull(Object.class.getModule().getResourceAsStream(name + ".class"))) {
        byte[] classFile = in.readAllBytes();
        JdkRewriter.rewrite(name, classFile, scope);
        ClassHashPass.rewrite(classFile);
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
    instrumentation.addTransformer(this, true);
  }

  /** Classes that load from now on are the program's, unless they are another agent's. */
  public void beginProgram() {
    for (Class<?> type : instrumentation.getAllLoadedClasses()) {
      ClassLoader loader = type.getClassLoader();
      String name = type.getName().replace('.', '/');
      if (loader != null
          && !type.isHidden()
          && scope.isProgram(name)
          && !type.getModule().isNamed()
          && scopes.apply(loader) != null) {
        toolSources.add(source(type.getProtectionDomain()));
      }
    }
    toolSources.remove("");
    launching = true;
  }

  /**
   * Rewrites the JDK classes that were loaded before the transformer, or while it was at work: the
   * JVM does not call it for those.
   */
  public void catchUp() {
    retransformLoaded(true);
  }

  /** Takes whether to include the classes that run tasks, whose hooks depend on the scope. */
  private void retransformLoaded(boolean withTaskRunners) {
    List<Class<?>> missed = new ArrayList<>();
    for (Class<?> type : instrumentation.getAllLoadedClasses()) {
      ValueHooks.seedLasting(type);
      if (!type.isHidden() && !type.isArray() && JdkTypes.isJdk(type)) {
        String name = type.getName().replace('.', '/');
        if (JdkRewriter.isCandidate(name)
            && (withTaskRunners || !JdkTypes.runsTasks(name))
            && seen.add(name)
            && needsRewriting(type, name)) {
          missed.add(type);
        }
      } else if (!type.isHidden() && isUntimedTool(type)) {
        missed.add(type);
      }
    }
    try {
      instrumentation.retransformClasses(missed.toArray(new Class<?>[0]));
    } catch (UnmodifiableClassException | LinkageError | RuntimeException e) {
      limits.failedForGood("of the JDK", e);
    }
  }

  /** The main class is the one that must not have been taken for another agent's. */
  public void checkRewritten(Class<?> mainClass) {
    String name = mainClass.getName().replace('.', '/');
    if (scope.isProgram(name) && Shapes.ofDefined(mainClass) == null) {
      limits.failed(name, new IllegalStateException("it comes from the jar of another agent"));
    }
  }

  private boolean isUntimedTool(Class<?> type) {
    String name = type.getName().replace('.', '/');
    if (!ToolClockPass.appliesTo(name) || !seen.add(name)) {
      return false;
    }
    try (InputStream in = type.getResourceAsStream("/" + name + ".class")) {
      return in != null && ToolClockPass.rewrite(in.readAllBytes()) != null;
    } catch (IOException e) {
      return true;
    }
  }

  private static boolean needsRewriting(Class<?> type, String name) {
    try (InputStream in = type.getModule().getResourceAsStream(name + ".class")) {
      return in != null && JdkRewriter.mayNeedRewriting(name, in.readAllBytes());
    } catch (IOException e) {
      return true;
    }
  }

  @Override
  public byte @Nullable [] transform(
      Module module,
      @Nullable ClassLoader loader,
      @Nullable String name,
      @Nullable Class<?> redefined,
      @Nullable ProtectionDomain domain,
      byte[] classFile) {
    if (name == null || isOurs(name)) {
      return null;
    }
    Gate.beginQuiet();
    try {
      if (JdkTypes.isJdk(module, loader)) {
        byte[] source = opened.rewrite(name, classFile, scope);
        byte[] rewritten = null;
        if (JdkRewriter.isCandidate(name)) {
          seen.add(name);
          rewritten = JdkRewriter.rewrite(name, source, scope);
        } else {
          rewritten = ClassHashPass.rewrite(source);
        }
        return rewritten != null || source == classFile ? rewritten : source;
      }
      byte[] timed = null;
      if (ToolClockPass.appliesTo(name)) {
        seen.add(name);
        timed = ToolClockPass.rewrite(classFile);
      }
      byte[] source = timed != null ? timed : classFile;
      byte[] rewritten =
          launching && loader != null && !toolSources.contains(source(domain))
              ? rewriteProgram(loader, name, redefined, source, source(domain))
              : null;
      return rewritten != null ? rewritten : timed;
    } catch (Throwable e) {
      if (JdkTypes.isJdk(module, loader) && JdkRewriter.isCandidate(name)) {
        // The next search tries again as it catches up, when the class is no longer loading.
        seen.remove(name);
        limits.failed(name, e);
      } else if (loader != null && scopes.apply(loader) != null) {
        limits.failed(name, e);
      } else {
        limits.failedForGood(name, e);
      }
      return null;
    } finally {
      Gate.endQuiet();
    }
  }

  /** Whether the class of this internal name is in the agent or in the bridge. */
  public static boolean isOurs(String name) {
    return name.startsWith("dev/serialize/internal/") || name.startsWith(BRIDGE);
  }

  private byte @Nullable [] rewriteProgram(
      ClassLoader loader,
      String name,
      @Nullable Class<?> redefined,
      byte[] classFile,
      String origin) {
    Scope own = scopes.apply(loader);
    Tools.noteLoaded(name);
    if (!(own == null ? scope : own).isProgram(name) && !Scope.isJdk(name) && Gate.holder != null) {
      return ToolRewriter.rewrite(classFile, loader, own == null ? scope : own);
    }
    // A class that was loaded unchanged cannot be given new members now.
    if (own == null
        || !own.isProgram(name)
        || redefined != null && Shapes.ofDefined(redefined) == null) {
      return null;
    }
    // A proxy class only hands each call on.
    if ("java/lang/reflect/Proxy".equals(new ClassReader(classFile).getSuperName())) {
      return null;
    }
    if (redefined == null && Gate.holder != null && !Shapes.of(loader, own).hasClassFile(name)) {
      if (Tools.areAtWork()) {
        return null;
      }
      boolean kept =
          loader instanceof LinkHooks.Keeper keeper && keeper.keeps(name.replace('/', '.'));
      if (!kept && (loader == lasting || loader == ClassLoader.getSystemClassLoader())) {
        limits.needNewLoader(
            "the program defines the class "
                + name.replace('/', '.')
                + ", which can be done only once");
      }
    }
    if (own.hooksPlainAccesses(name)) {
      limits.notePlainAccesses();
    }
    enableAssertions(loader);
    return ProgramRewriter.rewrite(
        classFile, loader, own, limits, ownClasses.isOwn(name, origin, own), cache);
  }

  /** Takes the value of the option {@code cache}, and the agent's jar. */
  public void setCache(String option, Path jar) {
    if (!option.equals(cacheOption)) {
      cache = ClassCache.in(option, jar);
      cacheOption = option;
    }
  }

  /** Names the loader that stays from run to run. */
  public void setLastingLoader(ClassLoader loader) {
    lasting = loader;
  }

  private void enableAssertions(ClassLoader loader) {
    synchronized (loaders) {
      if (assertions && loaders.add(loader)) {
        loader.setDefaultAssertionStatus(true);
      }
    }
  }

  private static String source(@Nullable ProtectionDomain domain) {
    URL location =
        domain == null || domain.getCodeSource() == null
            ? null
            : domain.getCodeSource().getLocation();
    return location == null ? "" : location.getPath();
  }
}
