// Draws the statechart as Mermaid.

/** Every transition under a state node, in the order in which they are tried. */
export function transitionsOf(node) {
  const own = [...[...node.transitions.values()].flat(), ...(node.always ?? [])];
  return [...own, ...Object.values(node.states).flatMap(transitionsOf)];
}

export function labelOf({ eventType, guard, actions }) {
  const event = eventType.replace('sticker.*', 'any sticker') || 'at once';
  return `${event}${guard ? ` [${guard}]` : ''}${actions.length > 0 ? ` / ${actions.join(', ')}` : ''}`;
}

function drawRegion(region) {
  const transitions = transitionsOf(region);
  const shared = `any_${region.key}_state`;
  const nameOf = (node) => (node === region ? shared : node.key);
  const arrows = new Map();
  for (const transition of transitions.filter(({ target }) => target)) {
    const arrow = `${transition.source.key} --> ${transition.target[0].key}`;
    arrows.set(arrow, [...(arrows.get(arrow) ?? []), labelOf({ ...transition, actions: [] })]);
  }
  return [
    `state ${region.key} {`,
    `  [*] --> ${region.config.initial}`,
    `  ${shared} : in any state`,
    ...Object.keys(region.states).map((name) => `  ${name} : ${name}`),
    ...transitions.filter(({ target }) => !target).map((one) => `  ${nameOf(one.source)} : ${labelOf(one)}`),
    ...[...arrows].map(([arrow, labels]) => `  ${arrow} : ${labels.join('<br>')}`),
    '}',
  ];
}

export function draw(machine) {
  const regions = Object.values(machine.root.states).flatMap(drawRegion);
  return ['```mermaid', 'stateDiagram-v2', ...regions.map((line) => `  ${line}`), '```'].join('\n');
}
