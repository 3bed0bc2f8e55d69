"use strict";
// The page is complete without this script, which adds choosing, zooming and searching.

const all = (selector, root = document) => [...root.querySelectorAll(selector)];

function searchable(table) {
    const rows = all("tbody tr", table);
    const [status, search, more] = table.querySelector(".rows").children;
    let limit = rows.filter(row => !row.hidden).length;
    const show = () => {
        const wanted = search.value.trim().toLowerCase();
        let found = 0;
        for (const row of rows) {
            const matches = [...row.cells].some(cell => cell.textContent.toLowerCase().includes(wanted));
            row.hidden = !matches || ++found > limit;
        }
        status.textContent = `${Math.min(found, limit).toLocaleString("en")} of ${found.toLocaleString("en")} rows`;
        more.hidden = found <= limit;
    };
    search.addEventListener("input", show);
    more.addEventListener("click", () => {
        limit += 500;
        show();
    });
}

function interactive(figure) {
    const PIXELS = 1060; // the width for which sizes are given
    const view = document.getElementById("view");
    const pointer = document.getElementById("pointer");
    const box = view.viewBox.baseVal;
    const whole = {x: box.x, y: box.y, width: box.width, height: box.height};
    const namesWidth = figure.dataset.namesBelow * PIXELS;
    const clamp = (value, low, high) => Math.min(Math.max(value, low), high);
    const centre = () => [box.x + box.width / 2, box.y + box.height / 2];

    function look(x, y, wanted) {
        const width = clamp(wanted, PIXELS / 8, whole.width);
        const height = width * whole.height / whole.width;
        if (Math.abs(width / box.width - 1) > 1e-4) { // a new --k restyles every element, so panning leaves it
            view.style.setProperty("--k", width / PIXELS);
            figure.classList.toggle("far", width > namesWidth);
        }
        view.setAttribute("viewBox", [clamp(x - width / 2, whole.x, whole.x + whole.width - width),
            clamp(y - height / 2, whole.y, whole.y + whole.height - height), width, height].join(" "));
    }

    // Zooms in until names show, but keeps all of an area in view.
    function reveal({x, y, width, height}) {
        const needed = 1.5 * Math.max(width, height * whole.width / whole.height);
        look(x + width / 2, y + height / 2, Math.max(needed, whole.width <= namesWidth ? whole.width : 0.8 * namesWidth));
        figure.scrollIntoView({block: "nearest"});
    }

    function choose(mark) {
        all(".mark").forEach(other => other.classList.toggle("chosen", other === mark));
        all("[data-mark]").forEach(button => button.setAttribute("aria-pressed", button.dataset.mark === mark.id));
        pointer.removeAttribute("cx");
        pointer.before(mark); // on top of the other marks
    }

    document.onclick = event => { // a diagram that replaces this one takes its place here too
        const {mark, at, zoom, layer} = event.target.closest("button")?.dataset ?? {};
        const chosen = mark ? document.getElementById(mark) : event.target.closest(".mark");
        if (chosen) {
            choose(chosen);
            reveal(chosen.querySelector(".halo").getBBox());
        } else if (at) {
            const [x, y] = at.split(",").map(Number);
            pointer.setAttribute("cx", x);
            pointer.setAttribute("cy", y);
            reveal({x, y, width: 0, height: 0});
        } else if (zoom) {
            look(...centre(), box.width * zoom);
        } else if (layer) {
            all(".heat", view).forEach(group => group.classList.toggle("shown", group.dataset.heat === layer));
            all("[data-layer]").forEach(button => button.setAttribute("aria-pressed", button.dataset.layer === layer));
        }
    };

    const pan = (right, down) => look(centre()[0] + right, centre()[1] + down, box.width);
    view.addEventListener("pointermove", event => {
        if (event.buttons === 1) {
            const units = box.width / view.clientWidth;
            pan(-event.movementX * units, -event.movementY * units);
        }
    });
    view.addEventListener("wheel", event => {
        if (event.ctrlKey || event.metaKey) { // the wheel alone scrolls the page
            event.preventDefault();
            const fixed = new DOMPoint(event.clientX, event.clientY).matrixTransform(view.getScreenCTM().inverse());
            const factor = Math.max(event.deltaY > 0 ? 1.25 : 0.8, PIXELS / 8 / box.width);
            const [x, y] = centre();
            look(fixed.x + (x - fixed.x) * factor, fixed.y + (y - fixed.y) * factor, box.width * factor);
        }
    }, {passive: false});
    view.addEventListener("keydown", event => {
        const step = box.width / 8;
        const action = {
            "ArrowLeft": () => pan(-step, 0), "ArrowRight": () => pan(step, 0),
            "ArrowUp": () => pan(0, -step), "ArrowDown": () => pan(0, step),
            "+": () => look(...centre(), box.width / 2), "-": () => look(...centre(), box.width * 2),
        }[event.key];
        if (action && !event.ctrlKey && !event.metaKey && !event.altKey) {
            event.preventDefault();
            action();
        }
    });
    all("#mark0").forEach(choose);
}

all(".table:has(.rows)").forEach(searchable);
all("#diagram").forEach(interactive);
