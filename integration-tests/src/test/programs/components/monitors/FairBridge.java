/** One lane. When a car leaves, it is the other side's turn. */
public class FairBridge {
  private int east;
  private int west;
  private int eastQueue;
  private int westQueue;
  private boolean eastsTurn = true;

  public synchronized void enterEast() throws InterruptedException {
    eastQueue++;
    while (west > 0 || (westQueue > 0 && !eastsTurn)) wait();
    eastQueue--;
    east++;
  }

  public synchronized void exitEast() {
    east--;
    eastsTurn = false;
    if (east == 0) notifyAll();
  }

  public synchronized void enterWest() throws InterruptedException {
    westQueue++;
    while (east > 0 || (eastQueue > 0 && eastsTurn)) wait();
    westQueue--;
    west++;
  }

  public synchronized void exitWest() {
    west--;
    eastsTurn = true;
    if (west == 0) notifyAll();
  }
}
