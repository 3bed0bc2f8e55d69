// Keeps the page of a running monitor up to date, and says so when it cannot.

const ASK_EVERY_MS = 1000;
const LOST_AFTER_MS = 4000;
let answeredAt = Date.now();

function showConnection(refused) {
    const lost = refused || Date.now() - answeredAt > LOST_AFTER_MS;
    const time = new Date(answeredAt).toLocaleTimeString();
    document.body.classList.toggle("lost", lost);
    document.getElementById("lost").hidden = !lost;
    document.querySelector("#lost time").textContent = time;
    document.getElementById("clock").textContent = lost ? "Not connected" : `Updated at ${time}`;
    document.title = `${lost ? "No connection" : document.querySelector("#verdict h1").textContent} – Open HIF`;
}

// A new diagram of the same network keeps the reader's zoom.
function replaceDiagram(old, part) {
    const before = old.querySelector("#view");
    const same = old.querySelector("h2")?.textContent === part.querySelector("h2")?.textContent;
    old.replaceWith(part);
    all("#diagram").forEach(interactive);
    const view = part.querySelector("#view");
    if (same && before && view) {
        view.setAttribute("viewBox", before.getAttribute("viewBox"));
        view.style.setProperty("--k", before.style.getPropertyValue("--k"));
        view.closest("figure").className = before.closest("figure").className;
    }
}

async function refresh() {
    const query = new URLSearchParams(location.search);
    query.set("drawn", document.getElementById("where").dataset.version);
    const answer = await fetch(`?${query}`, {signal: AbortSignal.timeout(5 * LOST_AFTER_MS)});
    if (!answer.ok) {
        throw new Error(answer.statusText);
    }
    const parts = document.createElement("template");
    parts.innerHTML = await answer.text();
    if (!parts.content.getElementById("verdict")) {
        throw new Error("Something else than the monitor has answered.");
    }
    for (const part of [...parts.content.children]) {
        const old = document.getElementById(part.id);
        if (part.dataset.version !== old.dataset.version) {
            replaceDiagram(old, part);
        } else if (!part.dataset.version && !part.isEqualNode(old)) {
            const focused = all("a", old).indexOf(document.activeElement);
            old.replaceWith(part);
            all("a", part)[focused]?.focus({preventScroll: true});
        }
    }
    answeredAt = Date.now();
}

let refused = false;
async function keepAsking() {
    refused = await refresh().then(() => false, () => true);
    showConnection(refused);
    setTimeout(keepAsking, ASK_EVERY_MS);
}

keepAsking();
setInterval(() => showConnection(refused), ASK_EVERY_MS / 2); // also while a request hangs
