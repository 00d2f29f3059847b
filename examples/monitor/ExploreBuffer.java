import dev.serialize.api.MonitorExplorer;
import dev.serialize.api.MonitorReport;

/** Explores the buffer against two requirements, and prints the report. */
public class ExploreBuffer {
  public static void main(String[] args) {
    MonitorReport report =
        MonitorExplorer.of(() -> new Buffer(1))
            .operation("put", buffer -> buffer.put(7))
            .query("take", Buffer::take)
            .abstraction(state -> state.number("count"))
            .require(
                "no more is taken than was put",
                state -> state.returned("take") <= state.returned("put"))
            .require(
                "producers and consumers do not both sleep",
                state -> !state.atRest() || state.waiting("put") == 0 || state.waiting("take") == 0)
            .explore();
    System.out.println(report);
  }
}
