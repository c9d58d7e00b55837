// The figures are drawn already. This adds the buttons that save them, and works the map.
"use strict";

function addSaveButton(figure) {
  const button = document.createElement("button");
  button.className = "save";
  button.textContent = "Save as SVG";
  button.addEventListener("click", () => {
    const drawing = new XMLSerializer().serializeToString(figure.querySelector("svg"));
    const link = document.createElement("a");
    link.href = URL.createObjectURL(new Blob([drawing], { type: "image/svg+xml" }));
    link.download = `${figure.id}.svg`;
    link.click();
    setTimeout(() => URL.revokeObjectURL(link.href), 60000);
  });
  figure.prepend(button);
}

// A layer's data-looks lists the attributes of each state. A frame has a letter for each mark,
// from A for the first state.
function showStates(layer, states) {
  const looks = JSON.parse(layer.dataset.looks);
  Array.from(layer.children).forEach((mark, index) => {
    for (const [name, value] of Object.entries(looks[states.charCodeAt(index) - 65])) {
      mark.setAttribute(name, value);
    }
  });
}

function connectStepper(stepper, frames) {
  const slider = stepper.querySelector("input");
  const [earlier, later] = stepper.querySelectorAll("button");
  const show = (index) => {
    slider.value = index + 1;
    earlier.disabled = index === 0;
    later.disabled = index === frames.length - 1;
    document.getElementById("map-heading").textContent = frames[index].heading;
    showStates(document.getElementById("map-points"), frames[index].points);
    for (const layer of document.querySelectorAll("#map-reach, #map-sites")) {
      showStates(layer, frames[index].sites);
    }
    document.querySelectorAll("#map-moves > g").forEach((moves, interval) => {
      moves.setAttribute("display", interval === index ? "inline" : "none");
    });
  };
  slider.addEventListener("input", () => show(slider.valueAsNumber - 1));
  earlier.addEventListener("click", () => show(slider.valueAsNumber - 2));
  later.addEventListener("click", () => show(slider.valueAsNumber));
  document.querySelector("#map svg").before(stepper);
  show(slider.valueAsNumber - 1);
}

document.querySelectorAll("figure").forEach(addSaveButton);

const stepper = document.querySelector(".stepper");
if (stepper) {
  connectStepper(stepper, JSON.parse(document.getElementById("map-frames").textContent));
}
