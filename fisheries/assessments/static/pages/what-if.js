// Writes the slider's value beside it.
for (const output of document.querySelectorAll(".levers output")) {
  const slider = document.getElementById(output.htmlFor.value);
  const update = () => (output.value = `${slider.value}%`);
  slider.addEventListener("input", update);
  update();
  output.hidden = false;
}
