// expect: pass
// needs: io.netty:netty-transport:4.1.118.Final io.netty:netty-common:4.1.118.Final io.netty:netty-buffer:4.1.118.Final io.netty:netty-resolver:4.1.118.Final
// varies: yes
// runs: 100
import java.net.*;
import java.nio.channels.*;
import java.util.concurrent.*;

import io.netty.bootstrap.*;
import io.netty.buffer.*;
import io.netty.channel.*;
import io.netty.channel.nio.*;
import io.netty.channel.socket.nio.*;

/** Two clients and a server on loopback, on two event loops. */
public class NettyEcho {
  @ChannelHandler.Sharable
  static class Echo extends ChannelInboundHandlerAdapter {
    @Override public void channelRead(ChannelHandlerContext context, Object message) { context.writeAndFlush(message); }
  }

  public static void main(String[] args) throws Exception {
    EventLoopGroup loops = new NioEventLoopGroup(2);
    var server = new ServerBootstrap().group(loops).channel(NioServerSocketChannel.class).childHandler(new Echo()).bind(InetAddress.getLoopbackAddress(), 0).sync().channel();
    BlockingQueue<Byte> answers = new LinkedBlockingQueue<>();
    for (int i = 0; i < 2; i++) {
      new Bootstrap().group(loops).channel(NioSocketChannel.class).handler(new SimpleChannelInboundHandler<ByteBuf>() {
        @Override protected void channelRead0(ChannelHandlerContext context, ByteBuf bytes) { answers.add(bytes.readByte()); }
      }).connect(server.localAddress()).sync().channel().writeAndFlush(Unpooled.wrappedBuffer(new byte[] {(byte) i}));
    }
    int first = answers.poll(10, TimeUnit.SECONDS), second = answers.poll(10, TimeUnit.SECONDS);
    assert first + second == 1;
    System.out.println(first);
    loops.shutdownGracefully().sync();
  }
}
