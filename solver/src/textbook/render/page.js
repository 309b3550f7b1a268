const sections = [...document.querySelectorAll("section")];
const [back, next, step, all] = ["back", "next", "step", "all"].map((id) => document.getElementById(id));

function show(wanted) {
  step.value = wanted;
  const shown = Number(step.value);
  sections.forEach((section, index) => (section.hidden = !all.checked && index !== shown));
  const pivots = all.checked ? Infinity : Number(sections[shown].dataset.pivots);
  for (const part of document.querySelectorAll("svg [data-pivots]")) {
    part.classList.toggle("ahead", Number(part.dataset.pivots) > pivots);
  }
  step.disabled = all.checked;
  back.disabled = all.checked || shown === 0;
  next.disabled = all.checked || shown === sections.length - 1;
}

const move = (by) => show(Number(step.value) + by);
back.onclick = () => move(-1);
next.onclick = () => move(1);
step.oninput = all.onchange = () => move(0);
document.onkeydown = (event) => {
  const by = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
  if (by && event.target !== step && !event.altKey) move(by);
};

step.max = sections.length - 1;
document.querySelector("nav").hidden = sections.length < 2;
show(0);
