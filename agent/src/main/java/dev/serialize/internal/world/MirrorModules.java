package dev.serialize.internal.world;

import dev.serialize.internal.bridge.Internals;
import dev.serialize.internal.jdk.JdkAccess;
import dev.serialize.internal.jdk.JdkName;
import dev.serialize.internal.jdk.JdkTypes;
import dev.serialize.internal.rewrite.Scope;
import java.io.IOException;
import java.lang.invoke.MethodHandle;
import java.lang.module.Configuration;
import java.lang.module.ModuleFinder;
import java.lang.module.ModuleReader;
import java.lang.module.ModuleReference;
import java.lang.module.ResolvedModule;
import java.net.URI;
import java.net.URL;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Gives a mirror its own copy of each of the program's modules on the module path. */
final class MirrorModules implements ModuleFinder {
  private final Map<String, ModuleReference> copied = new HashMap<>();

  MirrorModules(ClassLoader mirror, Scope scope) {
    ModuleLayer boot = ModuleLayer.boot();
    for (ResolvedModule resolved : boot.configuration().modules()) {
      Module module = boot.findModule(resolved.name()).orElseThrow();
      if (isProgram(module, scope)) {
        copied.put(resolved.name(), resolved.reference());
      }
    }
    if (!copied.isEmpty()) {
      Configuration configuration =
          boot.configuration().resolve(this, ModuleFinder.of(), copied.keySet());
      copyAccess(ModuleLayer.defineModules(configuration, List.of(boot), name -> mirror), mirror);
    }
  }

  private static boolean isProgram(Module module, Scope scope) {
    if (JdkTypes.isJdk(module, module.getClassLoader())) {
      return false;
    }
    for (String name : module.getPackages()) {
      if (scope.isProgram(name.replace('.', '/') + "/")) {
        return true;
      }
    }
    return false;
  }

  /** Repeats what flags such as {@code --add-opens} have added to the modules' declarations. */
  private static void copyAccess(ModuleLayer.Controller controller, ClassLoader mirror) {
    MethodHandle open = JdkAccess.method(JdkName.OPEN_PACKAGE);
    MethodHandle export = JdkAccess.method(JdkName.EXPORT_PACKAGE);
    Map<Module, List<Module>> copies = new HashMap<>();
    for (Module module : ModuleLayer.boot().modules()) {
      copies.put(module, List.of(controller.layer().findModule(module.getName()).orElseThrow()));
    }
    Module unnamed = ClassLoader.getSystemClassLoader().getUnnamedModule();
    copies.put(unnamed, List.of(unnamed, mirror.getUnnamedModule()));
    try {
      for (Module source : ModuleLayer.boot().modules()) {
        Module from = copies.getOrDefault(source, List.of()).get(0);
        for (Map.Entry<Module, List<Module>> target : copies.entrySet()) {
          for (Module to : target.getValue()) {
            if (from == source && (to == target.getKey() || !to.isNamed())) {
              continue;
            }
            if (from != source && source.canRead(target.getKey())) {
              controller.addReads(from, to);
            }
            for (String name : source.getPackages()) {
              if (source.isOpen(name, target.getKey())) {
                open.invokeExact(from, name, to);
              } else if (source.isExported(name, target.getKey())) {
                export.invokeExact(from, name, to);
              }
            }
          }
        }
      }
    } catch (Throwable e) {
      throw Internals.rethrow(e);
    }
  }

  boolean hasPackage(String name) {
    return copied.values().stream()
        .anyMatch(module -> module.descriptor().packages().contains(name));
  }

  /** Null if the module has no such file. */
  @Nullable URL resource(String module, String file) throws IOException {
    ModuleReference reference = copied.get(module);
    if (reference == null) {
      return null;
    }
    try (ModuleReader reader = reference.open()) {
      Optional<URI> found = reader.find(file);
      return found.isPresent() ? found.get().toURL() : null;
    }
  }

  @Override
  public Optional<ModuleReference> find(String name) {
    return Optional.ofNullable(copied.get(name));
  }

  @Override
  public Set<ModuleReference> findAll() {
    return new HashSet<>(copied.values());
  }
}
