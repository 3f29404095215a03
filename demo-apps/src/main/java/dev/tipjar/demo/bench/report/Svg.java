package dev.tipjar.demo.bench.report;

import com.google.errorprone.annotations.FormatMethod;
import java.util.Locale;

/** A chart being written: a white page with a title. */
final class Svg {
  private final StringBuilder text = new StringBuilder();

  Svg(int width, int height, String title) {
    add(
        "<svg xmlns='http://www.w3.org/2000/svg' width='%d' height='%d' viewBox='0 0 %1$d %2$d'"
            + " font-family='sans-serif' font-size='12' fill='#222'>",
        width, height);
    add("<rect width='100%%' height='100%%' fill='white'/>");
    add("<text x='16' y='26' font-size='16' font-weight='bold'>%s</text>", title);
  }

  @FormatMethod
  void add(String format, Object... arguments) {
    text.append(String.format(Locale.ROOT, format, arguments)).append('\n');
  }

  String finish() {
    return text + "</svg>\n";
  }
}
