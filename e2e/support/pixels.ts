import { PNG } from 'pngjs';

/** Written out here, and not taken from the palette, so that swapping two meanings there fails a test. */
const colours = {
  grey: ([r, g, b]) => r > 90 && r < 125 && Math.abs(g - r) < 16 && Math.abs(b - r) < 30 && b >= r + 15,
  white: (rgb) => rgb.every((each) => each > 248),
  pale: ([r, g, b]) => r > 195 && r < 230 && g > 200 && b > 205 && b < 242,
  red: ([r, g, b]) => r > 235 && g < 80 && b < 80,
  yellow: ([r, g, b]) => r > 235 && g > 195 && b < 60,
  green: ([r, g, b]) => r < 80 && g > 190 && b < 130,
  orange: ([r, g, b]) => r > 235 && g > 135 && g < 175 && b < 60,
  cyan: ([r, g, b]) => r < 60 && g > 200 && b > 215,
  magenta: ([r, g, b]) => r > 170 && g < 90 && b > 170,
  gold: ([r, g, b]) => r > 175 && r < 192 && g > 146 && g < 162 && b > 82 && b < 100,
  blue: ([r, g, b]) => r > 70 && r < 110 && g > 135 && g < 175 && b > 230,
};

/** How many pixels of each colour the screen really shows in a rectangle. Colours that are absent are left out. */
export async function countColours(page, clip) {
  const { data } = PNG.sync.read(await page.screenshot({ clip }));
  const counts = {};
  const tests = Object.entries(colours);
  for (let at = 0; at < data.length; at += 4) {
    if (data[at] + data[at + 1] + data[at + 2] < 200) continue;
    const [name] = tests.find(([, matches]) => matches([data[at], data[at + 1], data[at + 2]])) ?? [];
    if (name) counts[name] = (counts[name] ?? 0) + 1;
  }
  return counts;
}
