export const SIDES = { bid: 'b buy c compra', ask: 'a offer s sell v venda' };
