package dev.serialize.internal.runtime;

import dev.serialize.internal.bridge.SystemHooks;
import dev.serialize.internal.io.Call;
import dev.serialize.internal.io.RunIo;
import dev.serialize.internal.jdk.SystemCall;
import dev.serialize.internal.rewrite.SystemSite;
import java.io.FileDescriptor;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** System calls, from the bridge to the run's input and output. */
final class SystemHandler implements SystemHooks.Handler {
  @Override
  public @Nullable Object call(@Nullable Object[] arguments, int site) throws Throwable {
    Run run = Run.current;
    SystemSite place = SystemSite.get(site);
    RunIo io = run.ioIfAny();
    // A class loader seeks in a jar and then reads. Loading one of our classes from that jar in
    // between would move its position.
    if (place.call == SystemCall.READ_STREAM && (io == null || !io.hasFallibleStreams())) {
      return arguments;
    }
    return run.io().call(new Call(place, arguments));
  }

  @Override
  public @Nullable Object callFromOutside(@Nullable Object[] arguments, int site)
      throws IOException {
    Run run = Run.published();
    return RunIo.callFromOutside(
        run == null ? null : run.ioIfAny(), new Call(SystemSite.get(site), arguments));
  }

  @Override
  public void beforeSync(FileDescriptor descriptor) throws IOException {
    Run.current.io().beforeSync(descriptor);
  }

  @Override
  public boolean hidesNativeSockets() {
    return Run.current.io().usesModel();
  }
}
