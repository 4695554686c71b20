/** The rows of TS 05260 Appendices A and B, and of section 4.2 of the principles, each as a name that a list might have. */
import { describe, expect, test } from 'vitest';
import { readFileSync } from 'node:fs';
import { referencePage } from '../../cli/reference';
import { emptyMemory } from '../../railway/journal/memory';
import { Railway } from '../../railway/railway';
import { siteOf } from '../../testing/loaded';
import { readerOf, ROOT } from '../../testing/sites';
import { grownFiles } from '../../testing/starter';
import { equipmentTypeNames } from '../../railway/kinds/equipment/types';
import { checkSite } from '../check';

/**
 * An object, then a function and its bits, and so on. Equipment is named by its type and goes by AB in bit names.
 * `>` marks a control, `!` a bit of the opposite sense, `/` alternatives, and `+` bits that combine.
 */
const rows = {
  microlok: `
    air lagRunning AIR_LAG_KR compressorOk AIR_FW_KR dryerOk AIR_DF_KR pressureOk AIR_LP_KR notHigh AIR_HHH_KR normalPower AIR_PSN_KR
    air emergencyPower AIR_PSE_KR notVeryLow AIR_LLL_KR anyCompressor AIR_F_KR anyPower AIR_PSR_KR
    acSupply normal AB_NORM emergency AB_EMERG load AB_PSR
    transferSwitch auto ATS_ON_AUTO normal ATS_NOR emergency ATS_EMERG essential ATS_ESS_NOR
    ups ok UPS_NOR bypass UPS_BYPASS onBattery UPS_BATT on UPS_ON
    eco normal EC01_NOR bypass EC01_BYPASS essential EC01_ESS_NOR
    AT clear ATKR/AT_KR/ATTKR/AT_T commsOk AT_COMM_OK blocked AT_BLK
    AT-AC cleared AT_CHK_KR awaitingSweep AT_WCT_KR resetAvailable AT_PREP_RESET_AVAIL_KR/AT_Prep_Reset_Avail_KR ureAvailable AT_UNCOND_RESET_AVAIL_KR/AT_Uncond_Reset_Avail_KR
    AT-AC resetAccepted AT_RAC_KR sweepApplied AT_SWP_RLKR sweepNormal AT_SWP_NLKR sweepFree AT_SWP_ZR_KR
    AT-AC ureEnabled AT_URE_RLKR ureNormal AT_URE_NLKR ureFree AT_URE_ZR_KR
    AT-AC >resetN AT_PREP_RESET(N)/AT_Prep_Reset_(N) >resetR AT_PREP_RESET(R)/AT_Prep_Reset_(R) >ureR AT_URE(R)/AT_URE_(R) >ureN AT_URE(N)/AT_URE_(N) >sweepR AT_SWP(R)/AT_SWP_(R) >sweepN AT_SWP(N)/AT_SWP_(N)
    AT-AC >spareN AT_SPARE_RESET(N)/AT_Spare_Reset_(N) >spareR AT_SPARE_RESET(R)/AT_Spare_Reset_(R)
    LINK1 ok AB_COMM_1OK
    commsLink ok Comms_System_OK/COMMS_OK
    12 clear 12RGK/12RGKR stop 12NGK/12NGPR keySwitch 12_GZK reclearing 12(A)SR approachFree 12ALSR leverReverse 12LPR/12_LP
    12 filamentOk 12FCKR lampOk 12ECR/12ECK blocked 12_BLK >reclearOn 12A(F)R/12_ARR >reclearOff 12A(FM)R/!12A(T)R/12_ARXR
    A14 automatic A14ENR >restore A14_EM_REP/A14EMRR >replace !A14EM(T)REP/A14EM(FM)REP
    direction up AB_UYR/ABUDKR/ABUDR down AB_DYR/ABDDKR/ABDDR
    dcSupply noWarning AB_WARN ok AB_FAIL
    directionOverride timing AB_PBR overridden AB_SECTION_JR >set AB_SECTION_PB
    dualControl accepted AB_CONTROLK >accept AB_ACPT_RSR >cancel AB_ACPT_UNR
    controlRepeater given AB_CONTROLK
    earthLeakage ok AB_ELD
    emergencyShunt enabled ESF_ON >request ESF
    fire noFire AB_FIRE_ALARM ok AB_FIRE_FAULT
    flood noAlarm AB_FLOOD_ALARM noWarning AB_FLOOD_WARNING overridden AB_FLOOD_OVERRIDE
    halfPilotStaff inLock AB_HPS
    highLoad noAlarm AB_ALARM >test AB_TEST >cancel AB_CANCEL
    device ok AB_OK
    battery voltageOk BATT_LOW_VOLTAGE controllerOk BATT_CONTROLLER_OK
    levelCrossing noWarning AB_NO_CHARGE ok AB_LOW_BATTERY normal ABXNR notCalled ABXR
    localControl local LCR remote RCR closing AB_CLOSING overrideOff AB_OVERRIDE_OFF_CONT overrideAuto AB_OVERRIDE_AUTO_CONT
    localControl overrideForced AB_OVERRIDE_FORCE_D_CONT overriding OVERRIDE_KR
    mastership ready A_ON_STANDBYK masterOnLine A_MASTER_ONLINEK onLine A_ONLINE onStandby A_ONSTANDBY/THIS_MLK_OK_OUT >goMaster CTR_SYS_MASTER
    nonStopping enabled NON_STOP_TRAIN >enable NON_STOP_TRAIN_(R)R >disable NON_STOP_TRAIN_(N)R
    101 free 101WZR normal 101NWKR reverse 101RWKR notIsolated 101_MTCE_Isolation/101_EOLR blocked 101_BLK
    101 >centre 101(C)R/101_CZ >normal 101(N)R/101_NR >reverse 101(R)R/101_RR
    releasingSwitch detected ABNKR/ABNWKR/ABNR locked ABNLR released ABRLR >lock AB(N)R >release AB(R)R
    xyzSwitch detected ABNKR locked ABNLR released ABRLR >lock AB(N)R >release AB(R)R
    12(M)A normal 12(M)ANLR available 12(M)ARUZK blocked 12(M)A_BLK >request 12(M)ARSR/12(M)A_URR >cancel 12(M)AUNR/12UNR/12(FM)R
    ringCircuit inUse MuR finished FnPR
    security noAlarm AB_SEC_ALARM ok AB_SEC_FAULT
    lampGroup filamentOk ABFCKR lampOk ABECR
    slip normal AB_SLIP_NR notOverridden AB_SLIP_ALARM_R
    trackTimer expired ABTJKR
    trainStop normal ABVNR reverse ABVRR
    ventilationLock enabled VCKR
    microlok thisSideOk THIS_SIDE_OK otherSideOk OTHER_SIDE_OK dualLinkOk DUAL_LINK_OK dualLink1 MP1_DUAL_LINK_OK dualLink2 MP2_DUAL_LINK_OK
    microlok mp1Port1 MP1_PORT1LINK_OK mp2Port1 MP2_PORT1LINK_OK mp1Port2 MP1_PORT2LINK_OK noWarning MLK_WARNING
    opticalModems a1 ABLINK_A_FOMS_M1OK b1 ABLINK_B_FOMS_M1OK a3 ABLINK_A_FOMS_M3OK b3 ABLINK_B_FOMS_M3OK
    LOC ok LOC_OK/THIS_LOC_OK/LOC_A_OK/LOC_SLAVE_OK otherOk OTHER_LOC_OK/LOC_B_OK
    diversityLink inUse _DIV_AB
    network rs400 AB_RS400_OK rs416 AB_DIAG_RS416_OK switchA RS900_AOK switchB RS900_BOK
    objectController ok OC_AB_OK
    wsp2g normalOnLine ART_1_ONLINE normalHealthy ART_1_HEALTHY reserveOnLine ART_2_ONLINE reserveHealthy ART_2_HEALTHY
    wsp2g normalOk NORMAL_OK reserveOk RESERVE_OK panelLinkOk MP_LINK_OK
    heartbeat beat ABDUP_FR`,
  ssi: `
    acSupply normal LABNORM emergency LABEMERG load LABPSR
    12 keySwitch 12_GZK reclearing S12T.auto approachFree S12T.toal leverReverse S12T.ascon/L12LPR lampOk S12T.lp
    A14 automatic SA14T.auto
    dcSupply noWarning LABWARN ok LABFAIL
    direction up LABUDKR down LABDDKR
    earthLeakage ok LABELD
    emergencyShunt enabled LABESF
    fire noFire LABFIREALARM ok LABFIREFAULT
    halfPilotStaff inLock LABHPS
    levelCrossing noWarning LABCHARGE ok LABBATTERY
    nonStopping enabled L-NON-STOP-TRAIN
    101 free L101WZ normal P101.cn+P101.dn reverse P101.cr+P101.dr >centre QP101KC >normal QP101QN >reverse QP101QR
    releasingSwitch detected LABNKR locked LABNLR released LABRLR
    12(M)A normal !R12(M)A.set >request QR12(M)A >cancel QXS12
    security noAlarm LABSECALARM ok LABSECFAULT
    slip normal LABSLIPNR notOverridden LABSLIPALARMR
    AT clear TAT.clear+!TAT.bar
    trackTimer expired LABJ
    trainStop normal LABVNR reverse LABVRR
    trackSequence alarm LALM(AB) >reset QSEQRESET
    ssiStatus critical ABStatus.newcrit+ABStatus.ackcrit+ABStatus.timeout nonCritical ABStatus.newncrit+ABStatus.ackncrit disabled ABStatus.disabled`,
  westrace: `
    acSupply normal AB_120VNORMAL_AVAIL/AB_415VNORMAL_AVAIL emergency AB_120VEMERG_AVAIL load AB_FAIL_PSK
    transferSwitch auto ABATS_ON_AUTO normal ABATS_NORMAL emergency ABATS_EMERG essential ABATS_ESS_NORMAL
    ups ok ABA-UPSALMK/ABUPS_NORMAL/ABUPS_OK bypass ABA-UPSBYPASSK/ABUPS_BYPASS onBattery ABUPS_BATT on ABUPS_ON
    eco normal ABECO_NORMAL bypass ABECO_BYPASS essential ABECO_ESS_NORMAL
    lom ok AB_LOM_FAIL_PSK
    12 clear 12_RGK stop 12_NGK reclearing 12AUTO/12ASR approachFree 12_ALSK leverReverse 12LPR filamentOk 12FCK lampOk 12_ECK/12_JPECP
    12 >reclearOn 12AUTO-IP/12AR >reclearOff 12CAUTO-IP/12ARX
    A14 automatic A14AUTO >restore A14RR-IP >replace A14NR-IP
    direction up ABUDKR down ABDDKR
    dcSupply noWarning AB_12VWARN_PSK/AB_50VWARN_PSK ok AB_24VFAIL_PSK
    earthLeakage ok AB_415V_ELD/AB_24V_ELD
    fire noFire RFSABA-FIREALMK
    halfPilotStaff inLock ABHPS
    device ok AB_OK
    battery normal ABBATT_NORMAL
    levelCrossing noWarning ABWARN ok ABFAIL normal ABXNR notCalled ABXR
    101 free 101_WZR normal 101_NWKR reverse 101_RWKR notIsolated 101EOL >centre 101C1PR-IP/101_C >normal 101N1PR-IP/101_N >reverse 101R1PR-IP/101_R
    groundFrame detected ABNKR locked ABNLR released ABRLR >lock ABGFCAN-IP/AB_N >release ABGFREL-IP/AB_R
    12(M)A normal 12(M)ANLR available 12(M)ARUZR >request 12(M)AU1PR-IP1/12(M)A_UR >cancel 12BPULL-IP/12(M)A_UN
    slip normal ABNR notOverridden ABALARM
    AT clear AT
    trackTimer expired ABJRP
    trainStop normal ABVNR reverse ABVRR
    trackSequence alarm AB(TSA)ALMK
    network switchA ABRS900_AOK switchB ABRS900_BOK routerA ABRX1500_AOK routerB ABRX1500_BOK loggerLink ABEVENT_LOGGER_LINK_OK
    westrace ok AB_IXL_WT_OK noWarning AB_IXL_WT_WARN primaryActive ABWT_PMPRI_ACTIVE/AB_IXLPMPRI_ACTIVE secondaryActive ABWT_PMSEC_ACTIVE/AB_OCPMSEC_ACTIVE
    westrace >changeover ABWT_PM_COREQ
    objectController ok ABWOC_OK noWarning ABWOC_WARN
    westraceModule masterOk ABHLTHY(M) standbyOk ABHLTHY(S)
    LOC ok LOC_OK`,
  principles: `
    12(M)A available 12(M)AUAK
    12 stop 12RGK clear 12HGK approachFree 12ALK shuntApproachFree 12(S)ALK
    A14 shunt A14SHGK
    101 normal 101NWK reverse 101RWK free 101WZK notBolted 101LK
    switchlock locked ABNLK reverse ABRLK free ABWZK
    AT clear ATK/ATTK downFree ATDNULSK upFree ATUPULSK blocked ATBK
    blockSection downClear ABDNBK upClear ABUPBK
    lampGroup lampOk GEALM
    contactor ok WCBPK
    acSupply normalInUse NPOK standbyInUse SPOK
    fire noFire FIREK
    battery chargerOk CHARGERK
    microlok cps CPS
    PORT3 ok PORT3`,
};

const LAYOUT = `tracks:
  AT: { draw: ["0,0 200,0", "50,0 110,60 200,60"], axleCounter: true }
  BT: { draw: "200,0 300,0" }
points:
  101: { at: "50,0" }
signals:
  12: { at: "0,0", faces: right }
  A14: { type: automatic, at: "200,0", faces: right }
routes:
  12(M)A: { from: 12, to: A14 }
health:
  LOC:
equipment:
  LINK1: { type: commsLink, stem: AB_COMM_1 }
  PORT3: { type: commsLink }
`;

function functionsIn(text) {
  const objects = new Map();
  for (const [id, ...words] of text
    .trim()
    .split('\n')
    .map((line) => line.trim().split(' '))) {
    const own = objects.get(id) ?? [];
    for (let at = 0; at < words.length; at += 2) own.push({ name: words[at], forms: words[at + 1].split('/') });
    objects.set(id, own);
  }
  return [...objects];
}

describe.each(Object.entries(rows))('in the %s scheme', (naming, text) => {
  test.each(functionsIn(text))('every name of %s binds to its function, in its sense', (id, functions) => {
    for (let form = 0; functions.some(({ forms }) => form < forms.length); form++) {
      const wanted = functions.flatMap(({ name, forms }) =>
        (forms[form] ?? forms[0]).split('+').map((bit) => [name, bit]),
      );
      const list = wanted.map(
        ([name, bit], at) => `${name.startsWith('>') ? 'control' : 'indication'},${at},${bit.replace('!', '')}`,
      );
      const layout = LAYOUT.replace(/^ {2}(LINK1|PORT3):.*\n/gm, (line, own) => (own === id ? line : ''));
      const files = {
        'site.yaml': `format: 1\nname: X\ndown: right\nlinks:\n  main: { system: microlok, naming: ${naming}, tcp: 127.0.0.1:1, bits: bits.csv, firstBit: 0 }\ninterlockings:\n  ZZ: { link: main, stations: 1, layout: layout.yaml }\n`,
        'layout.yaml': equipmentTypeNames.includes(id) ? `${layout}  ${id}: { type: ${id}, stem: AB }\n` : layout,
        'bits.csv': `direction,bit,name\n${list.join('\n')}\n`,
      };
      const [{ link }] = checkSite(readerOf(files)).bindings;
      const found = link.bits.map(({ name, direction, invert, uses: [use] }) => {
        const low =
          direction === 'control'
            ? invert
            : link.sources
                .find((each) => each.object === id && each.function === use?.function)
                ?.logic.flat()
                .find((each) => each.name === name).high === false;
        return [
          use?.object === id && `${direction === 'control' ? '>' : ''}${use.function}`,
          `${low ? '!' : ''}${name}`,
        ];
      });
      expect(found).toEqual(wanted);
    }
  });
});

/** The states that these raw bits give, with every other bit low. No simulator is involved. */
function statesOf(choices, high, extra) {
  const site = siteOf(grownFiles(choices, extra));
  const railway = new Railway(site, emptyMemory());
  const healthy = ['WC_LOC_OK', ...high.split(' ')];
  const bits = Object.fromEntries(site.links[0].bits.map(({ name }) => [name, Number(healthy.includes(name))]));
  railway.apply({ seq: 1, at: 0, event: { type: 'indications', link: 'main', station: 1, recall: true, bits } });
  railway.apply({ seq: 2, at: 0, event: { type: 'station', link: 'main', station: 1, status: 'up' } });
  railway.refresh();
  return (id) => railway.view(id).state ?? 'lost';
}

test('RGK is clear in the relay scheme and red in the principles', () => {
  expect(statesOf('microlok', '1RGK')('1').aspect).toBe('caution');
  const principles = (high) =>
    statesOf({ system: 'microlok', naming: 'principles' }, high, { layout: [['  1: {', '  1: { shunt: true,']] })('1')
      .aspect;
  expect(['1RGK', '1HGK', '1RGK 1SHGK', '1SHGK'].map(principles)).toEqual(['stop', 'clear', 'shunt', 'shunt']);
});

test.each([
  ['P101.cn P101.dn', '101', { lie: 'normal' }],
  ['P101.cr P101.dn', '101', { lie: 'undetected' }],
  ['P101.cr P101.dr', '101', { lie: 'reverse' }],
  ['TMT.clear', 'MT', { occupied: false }],
  ['TMT.clear TMT.bar', 'MT', { occupied: true }],
  ['R1-3.set', '1-3', { set: true }],
  ['R1-3.set', '1-5', { set: false }],
  ['S1T.asp1', '1', { aspect: 'clear' }],
  ['S1T.asp1', '3', { aspect: 'stop' }],
  ['WCStatus.ackncrit', 'MT', { occupied: true }],
  ['WCStatus.ackcrit', 'MT', 'lost'],
  ['WCStatus.timeout', 'MT', 'lost'],
])('an SSI with only %s high shows %s as %j', (high, id, state) => {
  expect({ state: statesOf('ssi', high)(id) }).toMatchObject({ state });
});

test('the reference page is not stale; "npm run docs" writes it', () => {
  expect(readFileSync(`${ROOT}/docs/engineer/objects.md`, 'utf8')).toBe(`${referencePage()}\n`);
});
