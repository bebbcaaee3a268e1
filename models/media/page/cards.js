// What we know of our own cards that their board files do not say.
//
// A landmark is a part that the model leaves out, but that helps to find one's way on the board. Its
// box is x, y, width and height, in the board file's frame, model-traced from the placement drawing.
"use strict";

const CardKinds = {
  cpu: {
    title: "CPU card",
    places:
      "Revision F, seen from the component side. The places are model-traced from photographs of one board.",
    landmarks: [
      { box: [200, 100, 700, 700], lines: ["IC32", "LM309K", "+5 V regulator"] },
      { box: [1000, 110, 370, 280], lines: ["IC33", "7812"] },
      { box: [1440, 110, 370, 280], lines: ["IC34", "7905"] },
    ],
  },
  vti: {
    title: "VTI card",
    places:
      "Seen from the component side. The places are model-traced from PolyMorphic's drawing 001026 K, " +
      "which is of a late board. Earlier boards differ, so check the number printed on each chip.",
    landmarks: [
      { box: [3307, 101, 704, 708], lines: ["IC44", "LM323K", "+5 V regulator"] },
      { box: [3101, 245, 106, 257], lines: ["J1"] },
      { box: [1617, 1674, 103, 253], lines: ["SW1"] },
      { box: [313, 170, 131, 52], lines: ["R27"] },
      { box: [514, 170, 131, 52], lines: ["R28"] },
      { box: [293, 1075, 154, 62], lines: ["Y1"] },
      { box: [211, 1182, 284, 105], lines: ["IC45"] },
    ],
    ourNumbers: "keyboard",
  },
  cassette: { title: "Cassette card", minicard: true },
  serial: { title: "RS-232 card", minicard: true },
  "": { title: "Your card" },
};
