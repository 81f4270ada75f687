// Made-up support tickets, as rows from a database, and their tags.
const PHRASES = {
  billing: [
    'I was charged twice',
    'my invoice is wrong',
    'please refund the last payment',
    'the card was declined',
    'why did the price go up',
    'I need a receipt',
  ],
  login: [
    'I cannot sign in',
    'the password reset link has expired',
    'my account is locked',
    'the two-factor code never arrives',
    'it keeps logging me out',
  ],
  bug: [
    'the export crashes',
    'the page is blank',
    'search gives an error',
    'uploads hang forever',
    'the app freezes on start',
  ],
};
const OPENINGS = ['', 'Hello, ', 'Since Monday ', 'Sorry to bother you, but '];
const PRESSURE = [' and we need it fixed today', ' and the whole team is blocked', ', this cannot wait'];
const PLANS = ['free', 'pro', 'enterprise'];

export function makeTickets(count) {
  // Park and Miller's generator, so that every run has the same rows.
  let seed = 1;
  const below = (limit) => (seed = (seed * 48_271) % 2_147_483_647) % limit;
  const pick = (items) => items[below(items.length)];

  const rows = Array.from({ length: count }, (_, id) => {
    const topics = [...new Set(Array.from({ length: 1 + below(2) }, () => pick(Object.keys(PHRASES))))];
    const isUrgent = below(4) === 0;
    const request = topics.map((topic) => pick(PHRASES[topic])).join(', and ');
    const ticket = {
      id,
      body: `${pick(OPENINGS)}${request}${isUrgent ? pick(PRESSURE) : ''}`,
      plan: pick(PLANS),
      seats: below(10) === 0 ? null : 1 + below(20),
    };
    return [ticket, isUrgent ? [...topics, 'urgent'] : topics];
  });
  return { tickets: rows.map(([ticket]) => ticket), tags: rows.map(([, tags]) => tags) };
}
