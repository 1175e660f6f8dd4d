// Each kind of field, judged by the bytes that both vendors get.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { columns } from '../../support/files.js';
import { ELECTED, participant, write } from '../../support/payroll.js';

/** First and last position in the SHPS record, then in the CONEXIS one. */
const PLACES = {
  ssn: [1, 9, 64, 74],
  lastName: [17, 36, 23, 42],
  firstName: [37, 50, 43, 62],
  middleName: [51, 51, 63, 63],
  addressLine1: [77, 111, 203, 252],
  addressLine2: [112, 146, 253, 302],
  city: [147, 168, 303, 322],
  state: [169, 170, 323, 324],
  zip: [171, 179, 325, 334],
  birthDate: [260, 267, 193, 202],
  start: [228, 235, 740, 749],
  end: [236, 243, 750, 759],
  annual: [300, 307, 760, 769],
};

async function sent(changes) {
  const shps = await write('ppp466', [participant(structuredClone(changes))]);
  const conexis = await write('ppp467', [participant(structuredClone(changes))]);
  const said = ({ messages }) => messages.map(({ code, detail }) => `${code} ${detail}`.trim());
  return {
    field: (name) => {
      const [a, b, c, d] = PLACES[name];
      return [columns(shps.lines[1], a, b).trim(), columns(conexis.lines[0], c, d).trim()];
    },
    said: [said(shps), said(conexis)],
    actions: conexis.lines.map((line) => columns(line, 21, 22)),
  };
}
const both = (value) => (Array.isArray(value) ? value : [value, value]);
const PERTH = { city: 'Perth', state: 'WA', zip: '06000', country: 'AU', foreignPostalCode: '6000' };

describe('a value that leaves no doubt is corrected, with no warning', () => {
  test.for([
    ['lastName', 'Kaʻiwa', "Ka'iwa"],
    ['lastName', 'D`Arcy', "D'Arcy"],
    ['firstName', 'ʿAlāʾ', "'Ala'"],
    ['firstName', "'Ofa", "'Ofa"],
    ['lastName', 'O&#39;Tolland', "O'Tolland"],
    ['lastName', 'O&amp;#x27;Tolland', "O'Tolland"],
    ['lastName', 'Mu&ntilde;oz', 'Munoz'],
    ['lastName', "'Tolland'", 'Tolland'],
    ['lastName', "O\\'Tolland", "O'Tolland"],
    ['lastName', "'O''Tolland'", "O'Tolland"],
    ...['NMN', '(NMI)', 'n.m.i.', 'No Middle Name', '[none]', 'N/A'].map((none) => ['middleName', none, '']),
    ['middleName', 'Nmandi', 'N'],
    ['middleName', 'Na', 'N'],
    ['middleName', '&Eacute;mile', 'E'],
    ['addressLine1', '12½ Elm St', '12 1/2 Elm St'],
    ['addressLine1', '12 ¾ Elm St', '12 3/4 Elm St'],
    ['addressLine1', '7¹⁄₂ Oak Ct', '7 1/2 Oak Ct'],
    ['addressLine2', 'A&amp;M Hall, N° 4', 'A&M Hall, No 4'],
    ['city', 'Lāʻie', "La'ie"],
  ])('%s %j is sent as %j', async ([name, value, right]) => {
    const { field, said } = await sent({ [name]: value });
    expect([field(name), said]).toEqual([both(right), [[], []]]);
  });

  test.for([
    ['Nevada', '89501', 'NV', '89501'],
    ['ALASKA', '99501', 'AK', '99501'],
    ['n.y.', '10027', 'NY', '10027'],
    ['Washington, D.C.', '20001', 'DC', '20001'],
    ['Armed Forces Pacific', '96349', 'AP', '96349'],
    ['Calif.', '95616-', 'CA', '95616'],
    ['Miss', '39201', 'MS', '39201'],
    ['CA', '95616 – 1234', 'CA', ['956161234', '95616-1234']],
    ['MA', '2139', 'MA', '02139'],
    ['PR', '9011234', 'PR', ['009011234', '00901-1234']],
  ])('%s %s is sent as %s %s', async ([state, zip, rightState, rightZip]) => {
    const { field, said } = await sent({ state, zip });
    expect([field('state'), field('zip'), said]).toEqual([both(rightState), both(rightZip), [[], []]]);
  });

  test.for(['Y', 'X'])('the flag %s beside a pppfad row is a foreign address', async (foreignFlag) => {
    const { field, said } = await sent({ ...PERTH, foreignFlag });
    expect([field('state'), field('zip'), said]).toEqual([
      ['XX', 'WA'],
      ['000000000', '6000'],
      [[], []],
    ]);
  });

  test.for(['2099-12-31', '2079-06-06', '3000-01-01'])('%s is no termination', async (terminationDate) => {
    const { field, actions, said } = await sent({ health: { ...ELECTED, terminationDate } });
    expect([field('end'), actions, said]).toEqual([['00000000', '12/31/2009'], ['60'], [[], []]]);
  });
});

describe('a doubtful value is sent as it is, with a warning', () => {
  const health = (changes) => ({ health: { ...ELECTED, ...changes } });
  // prettier-ignore
  test.for([
    [{ ssn: '000123456' }, 'ssn', '000123456', 'FSA-220 ssn'],
    [{ ssn: '666123456' }, 'ssn', '666123456', 'FSA-220 ssn'],
    [{ ssn: '900120000' }, 'ssn', '900120000', 'FSA-220 ssn'],
    [{ lastName: 'Pe?a' }, 'lastName', ['Pe a', 'Pe?a'], 'FSA-221 last_name'],
    [{ firstName: 'A&zzz;a' }, 'firstName', ['A zzz a', 'A&zzz;a'], 'FSA-221 first_name'],
    [{ firstName: '4471' }, 'firstName', '4471', 'FSA-221 first_name'],
    [{ city: 'San Jos\ufffd' }, 'city', 'San Jos?', 'FSA-221 address_city'],
    [{ addressLine1: '4 Ca?ada Rd' }, 'addressLine1', '4 Ca?ada Rd', 'FSA-221 address_line1'],
    [{ addressLine2: '\x1b[32mRear' }, 'addressLine2', '[32mRear', 'FSA-221 address_line2'],
    [{ addressLine1: '121/2 Elm St' }, 'addressLine1', '121/2 Elm St', 'FSA-222 address_line1'],
    [{ state: 'CF' }, 'state', 'CF', 'FSA-223 address_state'],
    ...['95', '956161', '00000', '00499', '95616-12', '9S616'].map((zip) =>
      [{ zip }, 'zip', [zip.replace('-', ''), zip], 'FSA-224 address_zip']),
    [{ zip: '9561' }, 'zip', '9561', 'FSA-224 address_zip'],
    [{ zip: '09561' }, 'zip', '09561', 'FSA-225 address_zip'],
    [{ zip: '095616123' }, 'zip', ['095616123', '09561-6123'], 'FSA-225 address_zip'],
    [{ zip: '99999' }, 'zip', '99999', 'FSA-225 address_zip'],
    [{ foreignFlag: 'Q' }, 'state', 'CA', 'FSA-226 foreign_address_ind'],
    [{ country: 'AU' }, 'state', 'CA', 'FSA-227 foreign_address_ind'],
    [{ birthDate: '2061-04-09' }, 'birthDate', ['20610409', '04/09/2061'], 'FSA-229 birth_date'],
    [{ birthDate: '1071-04-09' }, 'birthDate', ['10710409', '04/09/1071'], 'FSA-229 birth_date'],
    [{ hireDate: '1001-03-01' }, 'birthDate', ['19600211', '02/11/1960'], 'FSA-229 hire_date'],
    [health({ terminationDate: '2049-12-31' }), 'end', ['20491231', '12/31/2049'], 'FSA-229 health_fsa_term_date'],
    [{ birthDate: '1990-04-09', hireDate: '1985-01-02' }, 'birthDate', ['19900409', '04/09/1990'], 'FSA-230 birth_date'],
    [health({ effectiveDate: '2006-12-31' }), 'start', ['20070101', '01/01/2007'], 'FSA-231 ded_eff_date, Health'],
    [health({ annual: -120_000 }), 'annual', ['0012000}', '-  1200.00'], 'FSA-232 gtn_amt, Health'],
  ])('%j', async ([changes, name, asItIs, warning]) => {
    const { field, said } = await sent(changes);
    expect([field(name), said]).toEqual([both(asItIs), [[warning], [warning]]]);
  });

  test('an address that is flagged as foreign, but is plainly domestic', async () => {
    expect((await sent({ livesAbroad: true })).said[0]).toEqual(['FSA-228 foreign_address_ind']);
  });

  test('an election that ended with an earlier plan year is no news', async () => {
    const ended = health({ effectiveDate: '2007-12-31', terminationDate: '2008-06-30' });
    expect((await sent(ended)).said).toEqual([[], []]);
  });
});

test.for([
  [{ state: 'Nevda' }, 'state', ['', ''], 'STATE'],
  [{ state: 'Ala' }, 'state', ['', ''], 'STATE'],
  [{ zip: '94704123456' }, 'zip', ['', ''], 'ZIP'],
  [{ ...PERTH, livesAbroad: true, state: 'NSW' }, 'state', ['XX', ''], 'STATE'],
])('a code is left out, and never cut: %j', async ([changes, name, right, fieldName]) => {
  const { field, said } = await sent(changes);
  expect(field(name)).toEqual(right);
  expect(said[1]).toContain(`FSA-233 ${fieldName}`);
});

test('SHPS gets a missing state as blanks, and an unflagged foreign postal code as it is', async () => {
  const { field, said } = await sent({ state: '', zip: 'K1A 0B1' });
  expect([field('state')[0], field('zip')[0], said[0]]).toEqual([
    '',
    'K1A 0B1',
    ['FSA-201 STATE', 'FSA-224 address_zip'],
  ]);
});

test('sound values pass unchanged and unwarned', async () => {
  const digits = (width, min, max) => fc.integer({ min, max }).map((n) => String(n).padStart(width, '0'));
  const day = (from, to) =>
    fc
      .date({ min: new Date(from), max: new Date(to), noInvalidDate: true })
      .map((date) => date.toISOString().slice(0, 10));
  const name = fc.stringMatching(/^([OD]')?[A-Z][a-z]{1,4}([ -][A-Z][a-z]{1,4})?$/);
  const street = fc.stringMatching(
    /^[1-9]\d{0,4}( 1\/2|-B)? [A-Z][a-z]{2,8}('s)? (St\.|Way|& Main)(, #\d\d)?$/,
  );
  // Ranges from the Postal Service's list of three-digit prefixes.
  const place = fc
    .constantFrom(
      ['CA', 900, 961],
      ['NV', 889, 898],
      ['OR', 970, 979],
      ['NY', 100, 149],
      ['MA', 10, 27],
      ['NJ', 70, 89],
      ['PR', 6, 7],
      ['AE', 90, 98],
      ['AK', 995, 999],
    )
    .chain(([state, from, to]) =>
      fc.tuple(fc.constant(state), digits(5, from * 100, to * 100 + 99), fc.option(digits(4, 1, 9999))),
    );
  const person = fc.record({
    ssn: fc.tuple(digits(3, 300, 320), digits(2, 0, 99), digits(4, 1, 9999)).map((parts) => parts.join('')),
    firstName: name,
    middleName: name.filter((middle) => !/^(nm[ni]|none|null)$/i.test(middle.replace(/\W/g, ''))),
    lastName: name,
    addressLine1: street,
    city: name,
    birthDate: day('1920-01-01', '1990-12-31'),
    hireDate: day('1991-01-01', '2009-12-31'),
    foreignFlag: fc.constantFrom('', 'N'),
    health: fc.record({
      annual: fc.integer({ min: 0, max: 500_000 }),
      effectiveDate: day('2008-12-01', '2009-05-31'),
      terminationDate: fc.oneof(fc.constant(''), day('2009-06-01', '2010-12-31')),
    }),
  });
  await fc.assert(
    fc.asyncProperty(person, place, async (sound, [state, five, four]) => {
      const zip = five + (four ?? '');
      const { field, said } = await sent({ ...sound, state, zip, health: { ...ELECTED, ...sound.health } });
      expect(said).toEqual([[], []]);
      for (const key of ['ssn', 'firstName', 'lastName', 'addressLine1', 'city'])
        expect(field(key)).toEqual(both(sound[key]));
      expect([
        field('middleName'),
        field('state'),
        field('zip'),
        field('birthDate')[0],
        field('end')[0],
      ]).toEqual([
        both(sound.middleName[0]),
        both(state),
        [zip, four ? `${five}-${four}` : five],
        sound.birthDate.replaceAll('-', ''),
        sound.health.terminationDate.replaceAll('-', '') || '00000000',
      ]);
    }),
    { numRuns: 300 },
  );
});
