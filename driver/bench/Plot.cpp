// The results as SVG. The colours are Okabe and Ito's, and the curves differ in
// their dashes too, so that a plot survives colour blindness and a grey print.
#include "driver/bench/Results.h"

#include <algorithm>
#include <cmath>
#include <fmt/core.h>
#include <span>

namespace subsume::driver::bench {

namespace {

constexpr double pageWidth = 720, margin = 16;
constexpr std::string_view ink = "#222", faint = "#666", grid = "#ddd";

std::string_view colourOf(CoercionMode mode) {
  constexpr std::string_view colours[] = {"#0072b2", "#e69f00", "#cc79a7"};
  return colours[static_cast<size_t>(mode)];
}

std::string_view dashesOf(CoercionMode mode) {
  constexpr std::string_view dashes[] = {"none", "7 4", "2 3"};
  return dashes[static_cast<size_t>(mode)];
}

std::string escaped(const std::string &text) {
  std::string safe;
  for (char byte : onOneLine(text))
    safe += byte == '&'   ? "&amp;"
            : byte == '<' ? "&lt;"
            : byte == '>' ? "&gt;"
                          : std::string(1, byte);
  // XML has no place for these two.
  for (const char *excluded : {"\xEF\xBF\xBE", "\xEF\xBF\xBF"})
    for (size_t at = 0; (at = safe.find(excluded, at)) != std::string::npos;)
      safe.replace(at, 3, "?");
  return safe;
}

/// The end of a path says most about it.
std::string shortened(const std::string &path) {
  constexpr size_t longest = 80;
  if (path.size() <= longest)
    return path;
  size_t start = path.size() - longest;
  while (start < path.size() && (path[start] & 0xC0) == 0x80)
    ++start;
  return "..." + path.substr(start);
}

class Canvas {
public:
  void text(double x, double y, const std::string &content,
            std::string_view anchor = "start", std::string_view colour = ink,
            std::string_view weight = "normal") {
    body += fmt::format("<text x=\"{:.1f}\" y=\"{:.1f}\" text-anchor=\"{}\" "
                        "fill=\"{}\" font-weight=\"{}\">{}</text>\n",
                        x, y, anchor, colour, weight, escaped(content));
  }
  void heading(double y, const std::string &content) {
    text(margin, y, content, "start", ink, "bold");
  }
  void line(double x1, double y1, double x2, double y2, std::string_view colour,
            double width = 1, std::string_view dashes = "none") {
    body += fmt::format(
        "<line x1=\"{:.1f}\" y1=\"{:.1f}\" x2=\"{:.1f}\" y2=\"{:.1f}\" "
        "stroke=\"{}\" stroke-width=\"{}\" stroke-dasharray=\"{}\"/>\n",
        x1, y1, x2, y2, colour, width, dashes);
  }
  void bar(double x, double y, double width, double height,
           std::string_view colour) {
    body += fmt::format("<rect x=\"{:.1f}\" y=\"{:.1f}\" width=\"{:.1f}\" "
                        "height=\"{:.1f}\" fill=\"{}\"/>\n",
                        x, y, width, height, colour);
  }
  void dot(double x, double y, std::string_view colour) {
    body += fmt::format(
        "<circle cx=\"{:.1f}\" cy=\"{:.1f}\" r=\"3\" fill=\"{}\"/>\n", x, y,
        colour);
  }
  std::string finish(double height) const {
    return fmt::format(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{0}\" "
        "height=\"{1}\" viewBox=\"0 0 {0} {1}\" font-family=\"sans-serif\" "
        "font-size=\"12\">\n<title>The cost of coercions</title>\n"
        "<rect width=\"{0}\" height=\"{1}\" fill=\"white\"/>\n{2}</svg>\n",
        pageWidth, height, body);
  }

private:
  std::string body;
};

/// Gives the top of what comes next.
double drawBars(Canvas &canvas, double top, const Comparison &comparison) {
  constexpr double left = 90, width = 410, pitch = 18, thickness = 13;
  canvas.heading(top + 12, shortened(comparison.file));
  double longest = 0;
  for (const Measurement &measurement : comparison.modes)
    if (measurement.isMeasured())
      longest = std::max(longest, estimate(measurement.seconds).high);

  double y = top + pitch + 2;
  for (const Measurement &measurement : comparison.modes) {
    canvas.text(left - 8, y + 11, std::string(nameOf(measurement.mode)), "end");
    std::string label(nameOf(measurement.outcome));
    double end = left;
    if (measurement.isMeasured()) {
      Estimate time = estimate(measurement.seconds);
      double scale = width / longest, middle = y + thickness / 2;
      end += time.high * scale;
      canvas.bar(left, y, std::max(1.0, time.median * scale), thickness,
                 colourOf(measurement.mode));
      canvas.line(left + time.low * scale, middle, end, middle, ink);
      label = showSeconds(time.median);
      if (std::optional<Ratio> ratio = comparison.ratioOf(measurement);
          ratio && &measurement != &comparison.baseline())
        label += ", " + showRatio(ratio->value) +
                 (ratio->withinNoise ? " (within noise)" : "");
    }
    canvas.text(end + 6, y + 11, label, "start",
                measurement.isMeasured() ? ink : faint);
    y += pitch;
  }
  return y + 8;
}

/// Logarithmic if all its values are positive.
struct Axis {
  double least, most, start, end;

  double place(double value) const {
    if (least == most)
      return (start + end) / 2;
    double share = least > 0 ? std::log(value / least) / std::log(most / least)
                             : (value - least) / (most - least);
    return start + share * (end - start);
  }
};

Axis drawTimeAxis(Canvas &canvas, std::span<const Comparison> sweep,
                  const Axis &sizes, double top, double bottom) {
  double least = INFINITY, most = 0;
  for (const Comparison &comparison : sweep)
    for (const Measurement &measurement : comparison.modes)
      if (measurement.isMeasured()) {
        least = std::min(least, estimate(measurement.seconds).low);
        most = std::max(most, estimate(measurement.seconds).high);
      }
  if (most == 0)
    least = most = 1;
  int first = static_cast<int>(std::floor(std::log10(least)));
  int last = std::max(first + 1, static_cast<int>(std::ceil(std::log10(most))));
  Axis times{std::pow(10, first), std::pow(10, last), bottom, top};
  for (int power = first; power <= last; ++power) {
    double seconds = std::pow(10, power), y = times.place(seconds);
    canvas.line(sizes.start - 10, y, sizes.end + 10, y, grid);
    canvas.text(sizes.start - 16, y + 4,
                power < 0 ? fmt::format("{:g} ms", seconds * 1000)
                          : fmt::format("{:g} s", seconds),
                "end");
  }
  return times;
}

void drawCurve(Canvas &canvas, std::span<const Comparison> sweep,
               CoercionMode mode, const Axis &sizes, const Axis &times) {
  std::optional<std::pair<double, double>> previous;
  std::string missing;
  for (const Comparison &comparison : sweep) {
    const Measurement &measurement =
        comparison.modes[static_cast<size_t>(mode)];
    if (!measurement.isMeasured()) {
      if (missing.empty())
        missing = measurement.outcome == Outcome::NotAllowed
                      ? nameOf(measurement.outcome)
                      : fmt::format("{} at {}", nameOf(measurement.outcome),
                                    *comparison.size);
      previous.reset();
      continue;
    }
    Estimate time = estimate(measurement.seconds);
    double x = sizes.place(static_cast<double>(*comparison.size));
    double y = times.place(time.median);
    if (previous)
      canvas.line(previous->first, previous->second, x, y, colourOf(mode), 2,
                  dashesOf(mode));
    canvas.line(x, times.place(time.low), x, times.place(time.high),
                colourOf(mode));
    canvas.dot(x, y, colourOf(mode));
    previous = {x, y};
  }
  double x = sizes.end + 28, y = times.end + 10 + 38 * static_cast<int>(mode);
  canvas.line(x, y, x + 26, y, colourOf(mode), 2, dashesOf(mode));
  canvas.text(x + 32, y + 4, std::string(nameOf(mode)));
  if (!missing.empty())
    canvas.text(x, y + 19, missing, "start", faint);
}

/// The sizes of `sweep` increase. Gives the top of what comes next.
double drawCurves(Canvas &canvas, double top,
                  std::span<const Comparison> sweep) {
  canvas.heading(top + 12, shortened(sweep[0].file));
  double bottom = top + 250;
  Axis sizes{static_cast<double>(*sweep.front().size),
             static_cast<double>(*sweep.back().size), 90, 530};
  Axis times = drawTimeAxis(canvas, sweep, sizes, top + 30, bottom);
  double labelledUpTo = 0;
  for (const Comparison &comparison : sweep) {
    std::string label = std::to_string(*comparison.size);
    double x = sizes.place(static_cast<double>(*comparison.size));
    double halfWidth = 4.5 * static_cast<double>(label.size());
    canvas.line(x, times.end, x, bottom + 4, grid);
    if (x - halfWidth > labelledUpTo) {
      canvas.text(x, bottom + 18, label, "middle");
      labelledUpTo = x + halfWidth;
    }
  }
  canvas.text((sizes.start + sizes.end) / 2, bottom + 36,
              sizes.least > 0 ? "size (logarithmic)" : "size", "middle", faint);
  for (CoercionMode mode : allModes)
    drawCurve(canvas, sweep, mode, sizes, times);
  return bottom + 48;
}

} // namespace

std::string showAsSvg(const Results &results) {
  Canvas canvas;
  bool isSweep = results[0].size.has_value();
  canvas.text(margin, 22,
              std::string("Processor time: the median and its spread, ") +
                  (isSweep ? "on a logarithmic scale."
                           : "with each file on its own scale."),
              "start", faint);
  double top = 36;
  for (auto first = results.begin(), end = first; first != results.end();
       first = end) {
    for (++end; end != results.end() && end->size > end[-1].size;)
      ++end;
    top = isSweep ? drawCurves(canvas, top, {first, end})
                  : drawBars(canvas, top, *first);
  }
  return canvas.finish(top + 4);
}

} // namespace subsume::driver::bench
