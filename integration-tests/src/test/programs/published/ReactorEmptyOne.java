// needs: io.projectreactor:reactor-core:3.4.24 org.reactivestreams:reactive-streams:1.0.4
// method: SinkOneMulticast.tryEmitValue
import reactor.core.publisher.Sinks;
/** reactor-core 3257. */
public class ReactorEmptyOne {
  public static void main(String[] args) {
    Sinks.One<String> reply = Sinks.one();
    new Thread(() -> reply.tryEmitValue("done")).start();
    String seen = reply.asMono().block();
    assert "done".equals(seen) : seen;
  }
}
