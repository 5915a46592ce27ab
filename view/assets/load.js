// Reading the data blocks that page.go writes: base64 of an image, or of
// gzipped JSON. The last describes the page and names the others by number.

const blocks = document.querySelectorAll("script.block");

function inflate(number) {
  const binary = atob(blocks[number].textContent);
  const bytes = new Uint8Array(binary.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = binary.charCodeAt(i);
  return new Response(new Response(bytes).body.pipeThrough(new DecompressionStream("gzip")));
}

const unpack = (number) => inflate(number).json();

// A CPL's counts come as JSON numbers; those too long for a Number are kept as text.
const quoteLongCounts = (json) =>
  json.replace(/("(?:duration|entryPoint|sourceDuration|repeatCount)":)(\d{16,})/g, '$1"$2"');

const imageURL = (resource) => `data:${resource.mimeType};base64,${blocks[resource.block].textContent}`;

let lastDetails = {};

async function detailOf(event) {
  if (lastDetails.chunk !== event.chunk) lastDetails = { chunk: event.chunk, list: unpack(event.chunk.details) };
  return (await lastDetails.list)[event.place];
}

function eventOf(lane, chunk, place, [key, name, kind, comment, colour, intended]) {
  const [, start, end, id] = /^([^,]*),([^,]*),(.*)$/s.exec(key);
  return {
    lane,
    chunk,
    place,
    id,
    name,
    kind,
    comment,
    colour,
    intended,
    start: start ? BigInt(start) : null,
    end: end ? BigInt(end) : null,
    // Set by model.js and search.js; named here so that all events have one shape.
    from: 0.5,
    to: 0.5,
    row: 0,
    instant: false,
    crowded: false,
    matches: true,
    words: "",
    objects: null,
  };
}

async function loadEvents(lane) {
  const chunks = lane.chunks ?? [];
  for (const chunk of chunks) {
    chunk.events = (await unpack(chunk.rows)).map((row, place) => eventOf(lane, chunk, place, row));
  }
  lane.events = chunks.flatMap((chunk) => chunk.events);
}

const page = JSON.parse(quoteLongCounts(await inflate(blocks.length - 1).text()));
const clock = new Clock(page.clock);
const lanes = page.lanes ?? [];
await Promise.all(lanes.map(loadEvents));
