package org.openhif.report;

import com.powsybl.nad.build.iidm.IdProvider;
import com.powsybl.nad.build.iidm.IntIdProvider;
import com.powsybl.nad.layout.AbstractLayout;
import com.powsybl.nad.layout.BasicFixedLayout;
import com.powsybl.nad.layout.BasicForceLayout;
import com.powsybl.nad.layout.LayoutParameters;
import com.powsybl.nad.library.DefaultComponentLibrary;
import com.powsybl.nad.model.BranchEdge;
import com.powsybl.nad.model.BusNode;
import com.powsybl.nad.model.Graph;
import com.powsybl.nad.model.VoltageLevelNode;
import com.powsybl.nad.routing.StraightEdgeRouting;
import com.powsybl.nad.svg.CustomStyleProvider;
import com.powsybl.nad.svg.SvgParameters;
import com.powsybl.nad.svg.SvgWriter;
import org.openhif.grid.Branch;
import org.openhif.grid.Bus;
import org.openhif.grid.Grid;

import java.io.StringWriter;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * The only class that links to PowSyBl's network-area-diagram. The library draws a node for each voltage level, which
 * would hide a feeder that lies within one, so it is given a graph with a node for each bus. Nodes and edges are known
 * to it by number: no id of a user reaches it.
 */
final class AreaDiagram {
    private static final double BUS_RADIUS = 10;

    private final Graph graph = new Graph();
    private final IdProvider ids = new IntIdProvider();
    private final List<VoltageLevelNode> nodes = new ArrayList<>();
    private final Map<Integer, BranchEdge> edges = new HashMap<>();

    private AreaDiagram(Grid grid) {
        for (Bus bus : grid.buses()) {
            String id = "bus" + nodes.size();
            VoltageLevelNode node = new VoltageLevelNode(ids, id, id, bus.internal(), true, List.of(), List.of());
            node.addBusNode(new BusNode(ids, id, List.of(), ""));
            graph.addNode(node);
            nodes.add(node);
        }
        for (int b = 0; b < grid.branches().size(); b++) {
            Branch branch = grid.branches().get(b);
            VoltageLevelNode from = nodes.get(branch.terminals().getFirst().bus());
            VoltageLevelNode to = nodes.get(branch.terminals().getLast().bus());
            if (!from.equals(to)) {
                BranchEdge edge = new BranchEdge(ids, "branch" + b, "", branch.kind() == Branch.Kind.TRANSFORMER
                        ? BranchEdge.TWO_WT_EDGE : BranchEdge.LINE_EDGE, null, null, null);
                graph.addEdge(from, from.getBusNodes().getFirst(), to, to.getBusNodes().getFirst(), edge);
                edges.put(b, edge);
            }
        }
    }

    /**
     * @param positions of the buses, in units of one branch
     * @param relax     whether springs and repulsion are to move the buses from there, which opens up loops
     */
    static Drawing draw(Grid grid, List<Point> positions, boolean relax) {
        AreaDiagram diagram = new AreaDiagram(grid);
        diagram.layOut(new BasicFixedLayout(), positions);
        if (relax) {
            diagram.layOut(new BasicForceLayout(), positions);
            double[] lengths = diagram.edges.values().stream().mapToDouble(edge -> diagram.graph.getNode1(edge)
                    .getPosition().distance(diagram.graph.getNode2(edge).getPosition())).sorted().toArray();
            diagram.layOut(new BasicFixedLayout(),
                    diagram.buses().stream().map(point -> point.times(1 / lengths[lengths.length / 2])).toList());
        }
        Html svg = diagram.svg();
        List<Point> buses = diagram.buses();
        return new Drawing(svg, buses, IntStream.range(0, grid.branches().size()).mapToObj(b ->
                diagram.route(b, buses.get(grid.branches().get(b).terminals().getFirst().bus()))).toList());
    }

    private void layOut(AbstractLayout layout, List<Point> positions) {
        Map<String, com.powsybl.nad.model.Point> byId = new HashMap<>();
        for (int bus = 0; bus < nodes.size(); bus++) {
            Point point = positions.get(bus).times(Drawing.UNIT);
            byId.put(nodes.get(bus).getEquipmentId(), new com.powsybl.nad.model.Point(point.x(), point.y()));
        }
        layout.setInitialNodePositions(byId);
        layout.run(graph, new LayoutParameters());
    }

    private List<Point> buses() {
        return nodes.stream().map(node -> new Point(node.getX(), node.getY())).toList();
    }

    /** The content of the library's SVG document, which also routes the edges. */
    private Html svg() {
        SvgParameters parameters = new SvgParameters().setCssLocation(SvgParameters.CssLocation.EXTERNAL_NO_IMPORT)
                .setSvgPrefix("nad").setVoltageLevelLegendsIncluded(false).setEdgeInfosIncluded(false)
                .setVoltageLevelCircleRadius(BUS_RADIUS).setFictitiousVoltageLevelCircleRadius(BUS_RADIUS)
                .setInterAnnulusSpace(0).setEdgeStartShift(BUS_RADIUS).setTransformerCircleRadius(12)
                .setEdgesForkLength(30);
        StringWriter writer = new StringWriter();
        new SvgWriter(parameters, new CustomStyleProvider(Map.of(), Map.of(), Map.of()), new DefaultComponentLibrary(),
                new StraightEdgeRouting()).writeSvg(graph, writer);
        String document = writer.toString();
        return Html.trusted(document.substring(document.indexOf("<g "), document.lastIndexOf("</svg>"))
                .replaceAll(">\\s+<", "><").replaceAll(" id=\"nad\\d+\"", ""));
    }

    /** A shunt, or a branch from a bus to itself, is not drawn and stays at its bus. */
    private List<Point> route(int branch, Point bus) {
        BranchEdge edge = edges.get(branch);
        if (edge == null) {
            return List.of(bus, bus, bus);
        }
        List<com.powsybl.nad.model.Point> points = new ArrayList<>(edge.getPoints1());
        points.set(points.size() - 1, edge.getMiddlePoint());
        edge.getPoints2().reversed().stream().skip(1).forEach(points::add);
        return points.stream().map(point -> new Point(point.getX(), point.getY())).toList();
    }
}
