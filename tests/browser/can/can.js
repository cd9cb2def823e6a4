/** The best can so far, from the side. */
import { haloText } from "lionviz/dom.js";

export default {
  legend: [{ label: "best can so far", shape: "area", hue: "pink", size: 1 }],
  tools: [{
    label: "Double it", help: "Then click the can", instruction: "Click to double the drink.", first: true,
    begin: (panel, { volume }) => ({ end: () => ({ volume: 2 * volume }) }),
  }],

  draw({ context, width, height, panel, row }, { volume }) {
    const { theme } = panel.player;
    const [radius, tall] = row("best.size").map((centimetres) => (centimetres * height) / 30);
    context.fillStyle = "rgb(255, 0, 255)";
    context.fillRect(width / 2 - radius, (height - tall) / 2, 2 * radius, tall);
    haloText(context, `${volume} ml`, 20, 20, theme.text, theme.paper);
  },
};
