package org.openhif.io.opendss;

import org.jspecify.annotations.Nullable;

import java.util.HashMap;
import java.util.Locale;
import java.util.Map;

/**
 * A class of OpenDSS objects.
 *
 * @param properties null for a class of which no property is read by its position
 */
record Kind(String name, Role role, @Nullable Vocabulary properties) {
    /** What becomes of its objects. */
    enum Role {
        MODELLED,
        /** It has no bearing on a snapshot. */
        IGNORED,
        /** It would change the result. */
        REFUSED,
        /** It would change the result unless controls are off. */
        REFUSED_CONTROL
    }

    private static final String ELEMENT = " basefreq enabled like";
    private static final String DELIVERY = " normamps emergamps faultrate pctperm repair" + ELEMENT;
    private static final String CONVERSION = " spectrum" + ELEMENT;
    private static final String CONDUCTOR = " rdc rac runits gmrac gmrunits radius radunits normamps emergamps diam"
            + " seasons ratings capradius like";
    private static final String CABLE = " epsr inslayer diains diacable" + CONDUCTOR;
    private static final String HEATING = " xhl xht xlt xscarray thermal n m flrise hsrise %loadloss %noloadloss"
            + " normhkva emerghkva";
    private static final String INVERTER = " kvdc kp pitol safevoltage safemode dynamiceq dynout controlmode amplimit"
            + " amplimitgain" + CONVERSION;
    private static final Map<String, Kind> ALL = new HashMap<>();

    static {
        model("vsource", "bus1 basekv pu angle frequency phases mvasc3 mvasc1 x1r1 x0r0 isc3 isc1 r1 x1 r0 x0 scantype"
                + " sequence bus2 z1 z0 z2 puz1 puz0 puz2 basemva yearly daily duty model puzideal" + CONVERSION);
        model("line", "bus1 bus2 linecode length phases r1 x1 r0 x0 c1 c0 rmatrix xmatrix cmatrix switch rg xg rho"
                + " geometry units spacing wires earthmodel cncables tscables b1 b0 seasons ratings linetype"
                + DELIVERY);
        model("linecode", "nphases r1 x1 r0 x0 c1 c0 units rmatrix xmatrix cmatrix basefreq normamps emergamps"
                + " faultrate pctperm repair kron rg xg rho neutral b1 b0 seasons ratings linetype like");
        model("linegeometry", "nconds nphases cond wire x h units normamps emergamps reduce spacing wires cncable"
                + " tscable cncables tscables seasons ratings linetype like");
        model("linespacing", "nconds nphases x h units like");
        model("wiredata", CONDUCTOR);
        model("cndata", "k diastrand gmrstrand rstrand" + CABLE);
        model("tsdata", "diashield tapelayer tapelap" + CABLE);
        model("transformer", "phases windings wdg bus conn kv kva tap %r rneut xneut buses conns kvs kvas taps"
                + HEATING + " sub maxtap mintap numtaps subname %imag ppm_antifloat %rs bank xfmrcode xrconst x12 x13"
                + " x23 leadlag wdgcurrents core rdcohms seasons ratings" + DELIVERY);
        model("xfmrcode", "phases windings wdg conn kv kva tap %r rneut xneut conns kvs kvas taps" + HEATING
                + " maxtap mintap numtaps %imag ppm_antifloat %rs x12 x13 x23 rdcohms seasons ratings like");
        model("capacitor", "bus1 bus2 phases kvar kv conn cmatrix cuf r xl harm numsteps states" + DELIVERY);
        model("reactor", "bus1 bus2 phases kvar kv conn rmatrix xmatrix parallel r x rp z1 z2 z0 z rcurve lcurve lmh"
                + DELIVERY);
        model("load", "phases bus1 kv kw pf model yearly daily duty growth conn kvar rneut xneut status class vminpu"
                + " vmaxpu vminnorm vminemerg xfkva allocationfactor kva %mean %stddev cvrwatts cvrvars kwh kwhdays"
                + " cfactor cvrcurve numcust zipv %seriesrl relweight vlowpu puxharm xrharm" + CONVERSION);
        model("generator", "phases bus1 kv kw pf kvar model vminpu vmaxpu yearly daily duty dispmode dispvalue conn"
                + " status class vpu maxkvar minkvar pvfactor forceon kva mva xd xdp xdpp h d usermodel userdata"
                + " shaftmodel shaftdata dutystart debugtrace balanced xrdp usefuel fuelkwh %fuel %reserve refuel"
                + " dynamiceq dynout" + CONVERSION + " rneut xneut");
        model("pvsystem", "phases bus1 kv irradiance pmpp %pmpp temperature pf conn kvar kva %cutin %cutout effcurve"
                + " p-tcurve %r %x model vminpu vmaxpu balanced limitcurrent yearly daily duty tyearly tdaily tduty"
                + " class usermodel userdata debugtrace varfollowinverter dutystart wattpriority pfpriority"
                + " %pminnovars %pminkvarmax kvarmax kvarmaxabs" + INVERTER + " pctpmpp kvarlimit");
        model("storage", "phases bus1 kv conn kw kvar pf kva %cutin %cutout effcurve varfollowinverter kvarmax"
                + " kvarmaxabs wattpriority pfpriority %pminnovars %pminkvarmax kwrated %kwrated kwhrated kwhstored"
                + " %stored %reserve state %discharge %charge %effcharge %effdischarge %idlingkw %idlingkvar %r %x"
                + " model vminpu vmaxpu balanced limitcurrent yearly daily duty dispmode dischargetrigger chargetrigger"
                + " timechargetrig class dynadll dynadata usermodel userdata debugtrace" + INVERTER);
        model("xycurve", "npts points yarray xarray csvfile sngfile dblfile x y xshift yshift xscale yscale like");
        model("regcontrol", "transformer winding vreg band ptratio ctprim r x bus delay reversible revvreg revband"
                + " revr revx tapdelay debugtrace maxtapchange inversetime tapwinding vlimit ptphase revthreshold"
                + " revdelay revneutral eventlog remoteptratio tapnum reset ldc_z rev_z cogen" + ELEMENT);
        model("capcontrol", "element terminal capacitor type ptratio ctratio onsetting offsetting delay voltoverride"
                + " vmax vmin delayoff deadtime ctphase ptphase vbus eventlog usermodel userdata pctminkvar reset"
                + " controlsignal" + ELEMENT);
        model("swtcontrol", "switchedobj switchedterm action lock delay normal state reset" + ELEMENT);
        ALL.put("loadshape", new Kind("loadshape", Role.IGNORED, new Vocabulary("npts interval mult hour mean stddev"
                + " csvfile sngfile dblfile action qmult useactual pmax qmax sinterval minterval pbase qbase pmult"
                + " pqcsvfile memorymapping interpolation like")));
        other(Role.IGNORED, "energymeter monitor sensor fmonitor tshape priceshape growthshape spectrum"
                + " tcc_curve dynamicexp fuse recloser relay");
        other(Role.REFUSED, "isource fault autotrans upfc vccs vsconverter indmach012 windgen generic5 gicline"
                + " gicsource gictransformer");
        other(Role.REFUSED_CONTROL, "invcontrol expcontrol storagecontroller gendispatcher upfccontrol espvlcontrol");
    }

    private static void model(String name, String properties) {
        ALL.put(name, new Kind(name, Role.MODELLED, new Vocabulary(properties)));
    }

    private static void other(Role role, String names) {
        for (String name : names.split(" ")) {
            ALL.put(name, new Kind(name, role, null));
        }
    }

    static Kind named(String name, Where where) {
        Kind kind = ALL.get(name.toLowerCase(Locale.ROOT));
        if (kind == null) {
            throw where.error(Where.quote(name) + " is not a class of OpenDSS objects");
        }
        return kind;
    }
}
