// expect: pass
// needs: org.mockito:mockito-core:5.24.0 net.bytebuddy:byte-buddy:1.17.7 net.bytebuddy:byte-buddy-agent:1.17.7 org.objenesis:objenesis:3.3
// varies: yes
// runs: 50
import static org.mockito.Mockito.*;

/** Mockito attaches its own agent, and rewrites a class that we have rewritten. */
public class InlineMocks {
  static final class Store { static int loads; synchronized int load() { return ++loads; } }

  public static void main(String[] args) throws Exception {
    Store mock = mock(Store.class), real = new Store();
    Runnable listener = mock(Runnable.class);
    when(mock.load()).thenReturn(5, 6);
    Runnable work = () -> { real.load(); System.out.print(Thread.currentThread().getName() + mock.load()); listener.run(); };
    Thread t = new Thread(work);
    t.start();
    work.run();
    t.join();
    verify(listener, times(2)).run();
    assert Store.loads == 2 && new Object().hashCode() != 0;
    System.out.println(" " + new Object().hashCode() + " " + System.nanoTime());
  }
}
